using System.Globalization;
using System.Text;
using Blend.Mapping;

namespace Blend.Cli;

/// <summary>The text of <c>--help</c>, made from the tables of flags and presets so that it cannot go stale.</summary>
internal static class HelpText
{
    private const int NameWidth = 24;

    public static string Build()
    {
        var text = new StringBuilder();
        text.AppendLine("Usage: blend [options] <target.fa> <query.fq> [more queries...]");
        text.AppendLine("Files are FASTA or FASTQ, plain or gzip; - is standard input. Defaults are in [brackets].");
        var defaults = new Settings(Presets.Default);
        foreach (FlagGroup group in Flags.Groups)
        {
            text.AppendLine().AppendLine(group.Title + ":");
            foreach (Flag flag in group.Flags)
                AppendRow(text, Usage(flag), flag.Default is null ? flag.Help : string.Create(CultureInfo.InvariantCulture, $"{flag.Help} [{flag.Default(defaults)}]"));
        }
        text.AppendLine().AppendLine("Presets:");
        foreach (Preset preset in Presets.All)
            AppendRow(text, preset.Name, preset.Purpose);
        return text.AppendLine().AppendLine("""
            Examples:
              blend -x ava-hifi reads.fq reads.fq > overlaps.paf
              blend -ax map-ont ref.fa reads.fq.gz | samtools sort -o reads.bam
              blend -cx map-hifi --cs ref.fa reads.fq > alignments.paf
            """).ToString();
    }

    private static string Usage(Flag flag) =>
        string.Join(", ", flag.Spellings) + (flag.ValueName is null ? "" : flag.ImpliedValue is null ? $" {flag.ValueName}" : $"[={flag.ValueName}]");

    private static void AppendRow(StringBuilder text, string name, string meaning) =>
        text.Append("  ").Append(name.PadRight(NameWidth)).Append(' ').AppendLine(meaning);
}
