using System.Text;

namespace Blend.Signal.Formats;

/// <summary>What it takes to decode the records of one SLOW5 or BLOW5 file.</summary>
/// <param name="Runs">One for each read group.</param>
/// <param name="TextColumns">The number of columns in SLOW5, or 0 for BLOW5.</param>
/// <param name="RecordCodec">Over each whole BLOW5 record.</param>
/// <param name="SampleCodec">Over the signal within it.</param>
internal sealed record Slow5Header(RunInfo[] Runs, int TextColumns, SignalCodec RecordCodec, SignalCodec SampleCodec)
{
    private const int NewestMajorVersion = 1;

    /// <summary>The start of the header's last line. Any further columns are auxiliary.</summary>
    public static ReadOnlySpan<byte> Columns =>
        "#read_id\tread_group\tdigitisation\toffset\trange\tsampling_rate\tlen_raw_signal\traw_signal"u8;

    public RunInfo Run(ulong group) =>
        group < (ulong)Runs.Length ? Runs[group] : throw new Damage($"read group {group} is not in the header");

    public static void CheckVersion(Version version)
    {
        if (version.Major > NewestMajorVersion)
            throw new Damage($"version {version} of the format is not supported");
    }

    /// <summary>Reads the lines that both forms share: attributes with a value for each group, column types, column names.</summary>
    public static RunInfo[] ParseRuns(ReadOnlySpan<byte> text, uint groups, string path)
    {
        ReadOnlySpan<byte> lines = text.TrimEnd("\r\n"u8);
        if (!lines[(lines.LastIndexOf((byte)'\n') + 1)..].StartsWith(Columns))
            throw new Damage("the header does not end with the standard column names");
        if (groups == 0 || groups > text.Length)
            throw new Damage($"the header cannot describe {groups} read groups");

        string[]? products = Attribute(text, "@flow_cell_product_code\t"u8, groups), types = Attribute(text, "@flowcell_type\t"u8, groups);
        string[]? kits = Attribute(text, "@sequencing_kit\t"u8, groups);
        var runs = new RunInfo[groups];
        for (int i = 0; i < runs.Length; i++)
            runs[i] = new RunInfo(products?[i] is [_, ..] product ? product : types?[i] ?? "", kits?[i] ?? "", path);
        return runs;
    }

    private static string[]? Attribute(ReadOnlySpan<byte> text, ReadOnlySpan<byte> key, uint groups)
    {
        foreach (Range line in text.Split((byte)'\n'))
        {
            if (!text[line].StartsWith(key))
                continue;
            string[] values = Encoding.UTF8.GetString(text[line][key.Length..].TrimEnd((byte)'\r')).Split('\t');
            return values.Length == groups
                ? Array.ConvertAll(values, value => value == "." ? "" : value)
                : throw new Damage($"the header's {Encoding.UTF8.GetString(key[..^1])} does not have one value for each read group");
        }
        return null;
    }
}
