using Blend.Cli.Parsing;
using Blend.Compression;
using Blend.Sam;
using Blend.Writing;

using static Blend.Cli.Parsing.Flag<Blend.Cli.Map.Settings>;

namespace Blend.Cli.Map;

internal static class OutputFlags
{
    // Less is a slip, such as 500 for 500M.
    private const long LeastSortMemory = 100_000;

    public static FlagGroup<Settings> Group { get; } = new("Input and output",
    [
        Switch("-a --sam", "align, and write SAM instead of PAF", s => s.Output = s.Output with { Format = OutputFormat.Sam }),
        Switch("-c", "align, and write the CIGAR in PAF", s => s.Output = s.Output with { PafCigar = true }),
        Valued("-o --output", "FILE", "write to FILE instead of standard output; .bam, .cram, .gz and .zst choose its format", null,
            (s, v) => s.Job = s.Job with { OutputPath = v.Text }),
        Switch("--bam", "align, and write BAM whatever the output is called", s => s.Output = s.Output with { Bam = true }),
        Switch("--sort", "align, and write BAM sorted by position; with -o, its index too", s => s.Output = s.Output with { Sorts = true }),
        Valued("--sort-memory", "NUM", "most bytes that --sort holds in memory; the rest goes to a temporary file",
            s => FlagValue.Abbreviate(s.Output.SortMemory), (s, v) => s.Output = s.Output with { SortMemory = v.Size(LeastSortMemory) }),
        Valued("--compress-level", "INT", "from 0 for a pipe to 9 for the smallest file", s => s.Output.CompressLevel,
            (s, v) => s.Output = s.Output with { CompressLevel = v.Int(0, BgzfDeflater.HighestLevel) }),
        Valued("--secondary", "yes|no", "write secondary hits", s => s.Output.Secondaries ? "yes" : "no",
            (s, v) => s.Output = s.Output with { Secondaries = v.YesOrNo() }),
        Valued("--cs", "short|long", "write the cs tag", null,
            (s, v) => s.Output = s.Output with { Differences = (DifferenceForm)v.OneOf("none", "short", "long") })
                with { ImpliedValue = "short" },
        Switch("-S", "the old spelling of --cs=long", s => s.Output = s.Output with { Differences = DifferenceForm.Long }),
        Switch("--ds", "write the ds tag, which is cs with the uncertainty of indels", s => s.WritesUncertainty = true),
        Switch("--MD", "write the MD tag", s => s.Output = s.Output with { MismatchString = true }),
        Switch("--eqx", "write = and X in place of M", s => s.Output = s.Output with { ExplicitMatches = true }),
        Switch("-L", "move a CIGAR of over 65535 operations to the CG tag", s => s.Output = s.Output with { LongCigarInTag = true }),
        Switch("-Y", "soft-clip supplementary records", s => s.Output = s.Output with { SoftClipSupplementary = true }),
        Valued("-R", "LINE", "SAM read group, such as '@RG\\tID:x\\tSM:y'", null,
            (s, v) => s.Output = s.Output with { ReadGroup = ReadGroup.Parse(v.Text, s.Warnings.Add) }),
        Switch("-y", "copy the queries' comments to the output; in SAM, what is not a tag goes in CO",
            s => s.Output = s.Output with { Comments = true }),
        Switch("-Q", "leave base qualities out of SAM", s => s.Output = s.Output with { Qualities = false }),
        Switch("--secondary-seq", "write the aligned bases of secondary records",
            s => s.Output = s.Output with { SecondaryBases = true }),
        Switch("--sam-hit-only", "leave unmapped queries out of SAM", s => s.Output = s.Output with { SamUnmapped = false }),
        Switch("--paf-no-hit", "write unmapped queries in PAF too", s => s.Output = s.Output with { PafUnmapped = true }),
        Valued("--unmapped", "FILE", "write the reads without a hit, and the pairs without any, as FASTQ or FASTA", null,
            (s, v) => s.UnmappedPaths[0] = v.Text),
        Valued("--unmapped2", "FILE", "write the second mates of those pairs here", null, (s, v) => s.UnmappedPaths[1] = v.Text),
        Switch("--fixmate", "write the MC, MQ and ms tags that samtools markdup needs", s => s.Output = s.Output with { MateTags = true }),
        Valued("--stats", "FILE", "write the counts, times and settings of the run as JSON", null, (s, v) => s.StatsPath = v.Text),
        Valued("-t --threads", "INT", "threads", s => s.Job.Threads, (s, v) => s.Job = s.Job with { Threads = v.AtLeastOne(1024) }),
        Valued("-K --mb-size", "NUM", "most query bases in memory at once", s => FlagValue.Abbreviate(s.Job.QueryBasesInMemory),
            (s, v) => s.Job = s.Job with { QueryBasesInMemory = v.Size(1) }),
    ]);

    /// <summary>Once all flags are applied, combines those whose order does not matter.</summary>
    public static void Settle(Settings settings)
    {
        DifferenceForm uncertain =
            settings.Output.Differences == DifferenceForm.Long ? DifferenceForm.LongWithUncertainty : DifferenceForm.WithUncertainty;
        if (settings.WritesUncertainty)
            settings.Output = settings.Output with { Differences = uncertain };
        if (settings.Output.IsBamAt(settings.Job.OutputPath))
            settings.Output = settings.Output with { Format = OutputFormat.Sam };
        if (settings.UnmappedPaths is [null, not null])
            throw new BlendException("--unmapped2 needs --unmapped, for the first mates");
        settings.Job = settings.Job with { UnmappedPaths = [.. settings.UnmappedPaths.OfType<string>()] };
    }
}
