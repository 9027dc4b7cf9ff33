using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Blend.Compare.Running;
using Blend.Diff;
using Blend.Sam;

namespace Blend.Compare.Scoring;

/// <summary>The fields of a PAF record that scoring needs.</summary>
internal sealed partial record PafLine(
    string Query, int QuerySpan, bool IsReverse, string Target, int TargetStart, int TargetEnd,
    int MappingQuality, bool IsSecondary, int Score)
{
    private const int FixedColumns = 12, TargetColumn = 5;
    private const string ScoreTag = "AS:i:";

    public int TargetSpan => TargetEnd - TargetStart;

    /// <summary>Estimated without alignment: the id tag, or else 1 less the dv tag.</summary>
    public double? Identity { get; init; }

    /// <summary>Whether the en tag marks the read's right end.</summary>
    public bool IsRightEnd { get; init; }

    public int QueryStart { get; init; }

    public int QueryEnd => QueryStart + QuerySpan;

    public int QueryLength { get; init; }

    public int TargetLength { get; init; }

    public string Cigar { get; init; } = "";

    /// <summary>The optional fields of PAF, as they are written.</summary>
    public string[] Tags { get; init; } = [];

    /// <summary>Known only from SAM. In PAF, a read's primary record is its first.</summary>
    public bool IsSupplementary { get; init; }

    public bool IsSecondMate { get; init; }

    /// <summary>The CIGAR's operations of one kind, with the start of each on the forward strands of the query and the target.</summary>
    public IEnumerable<(int QueryStart, int TargetStart, int Length)> Operations(char wanted)
    {
        int query = 0, target = TargetStart;
        foreach (Match operation in Operation().Matches(Cigar))
        {
            (int length, char kind) = (int.Parse(operation.ValueSpan[..^1], CultureInfo.InvariantCulture), operation.ValueSpan[^1]);
            int inQuery = kind is 'M' or 'I' ? length : 0;
            if (kind == wanted)
                yield return (QueryStart + (IsReverse ? QuerySpan - query - inQuery : query), target, length);
            (query, target) = (query + inQuery, target + (kind == 'I' ? 0 : length));
        }
    }

    /// <summary>The primary record of each mapped read or mate.</summary>
    public static IEnumerable<PafLine> Primaries(IEnumerable<PafLine> records) =>
        records.Where(record => record is { IsSecondary: false, IsSupplementary: false, TargetSpan: > 0 })
            .DistinctBy(record => (record.Query, record.IsSecondMate));

    /// <summary>Where the records of a SAM or BAM file place their reads. Unmapped ones and CIGARs are left out.</summary>
    public static IEnumerable<PafLine> ReadSam(string path)
    {
        var targets = new TargetTable();
        using var reader = new AlignmentReader(path, targets);
        while (reader.Next() is { Bits: var bits } record)
        {
            if (bits.HasFlag(SamBits.Unmapped))
                continue;
            yield return new(
                Encoding.UTF8.GetString(reader.Name), (int)record.QuerySpan, bits.HasFlag(SamBits.Reverse),
                targets[record.Target], (int)record.Start, (int)(record.Start + record.TargetSpan),
                (int)record.MappingQuality, bits.HasFlag(SamBits.Secondary), (int)record.Score)
            {
                IsSupplementary = bits.HasFlag(SamBits.Supplementary),
                IsSecondMate = bits.HasFlag(SamBits.Second),
            };
        }
    }

    /// <summary>The value of a numeric tag that the record must have, given by its name and type, such as <c>de:f:</c>.</summary>
    public double Figure(string prefix) =>
        Numbers.Parse(Tag(Tags, prefix) ?? throw new CompareException($"a record of {Query} has no tag {prefix}"));

    /// <summary>The file is opened only when the records are enumerated.</summary>
    public static IEnumerable<PafLine> Read(string path)
    {
        foreach (string line in File.ReadLines(path))
            yield return Parse(line);
    }

    /// <summary>Only each record's two names, which is several times faster for millions of overlaps.</summary>
    public static IEnumerable<(string Query, string Target)> ReadNames(string path) => File.ReadLines(path).Select(line =>
    {
        Span<Range> fields = stackalloc Range[TargetColumn + 2];
        return line.AsSpan().Split(fields, '\t') == fields.Length ? (line[fields[0]], line[fields[TargetColumn]]) : throw NotPaf(line);
    });

    public static PafLine Parse(string line)
    {
        string[] fields = line.Split('\t');
        if (fields.Length < FixedColumns)
            throw NotPaf(line);

        int Number(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out int value) ? value : throw NotPaf(line);

        string[] tags = fields[FixedColumns..];
        double? Fraction(string prefix) => Tag(tags, prefix) is { } found ? double.Parse(found, CultureInfo.InvariantCulture) : null;

        return new(
            Query: fields[0],
            QuerySpan: Number(fields[3]) - Number(fields[2]),
            IsReverse: fields[4] == "-",
            Target: fields[TargetColumn],
            TargetStart: Number(fields[7]),
            TargetEnd: Number(fields[8]),
            MappingQuality: Number(fields[11]),
            IsSecondary: Array.Exists(tags, tag => tag is "tp:A:S" or "tp:A:i"),
            Score: Number(Tag(tags, ScoreTag) ?? "0"))
        {
            Identity = Fraction("id:f:") ?? 1 - Fraction("dv:f:"),
            IsRightEnd = tags.Contains("en:A:R"),
            QueryStart = Number(fields[2]),
            QueryLength = Number(fields[1]),
            TargetLength = Number(fields[6]),
            Tags = tags,
            Cigar = Tag(tags, "cg:Z:") ?? "",
        };
    }

    private static string? Tag(ReadOnlySpan<string> tags, string prefix)
    {
        foreach (string tag in tags)
        {
            if (tag.StartsWith(prefix, StringComparison.Ordinal))
                return tag[prefix.Length..];
        }
        return null;
    }

    [GeneratedRegex("[0-9]+[MIDN]")]
    private static partial Regex Operation();

    private static CompareException NotPaf(string line) => new($"the output is not PAF: {line[..Math.Min(line.Length, 60)]}");
}
