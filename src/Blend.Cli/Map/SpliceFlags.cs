using Blend.Cli.Parsing;
using Blend.Splicing;

using static Blend.Cli.Parsing.Flag<Blend.Cli.Map.Settings>;

namespace Blend.Cli.Map;

internal static class SpliceFlags
{
    // A hit's stretch of the target is unpacked at a byte a base, and a CIGAR operation holds 28 bits.
    private const int LongestIntron = 100_000_000;

    private const int HighestCost = 127;

    private static readonly string[] Senses = ["n", "f", "r", "b"];

    public static FlagGroup<Settings> Group { get; } = new("Spliced alignment",
    [
        Switch("--splice", "take long deletions for introns, as the splice presets do", s => Change(s, o => o with { IsOn = true })),
        Option("-u", "CHAR", "look for GT-AG on the read's strand (f), the other (r), both (b) or not (n)", o => Senses[(int)o.Sense],
            (o, v) => o with { Sense = SenseOf(v) }),
        Option("-G --max-intron-len", "NUM", "longest intron", o => o.MaxIntron, (o, v) => o with { MaxIntron = v.Int(1, LongestIntron) }),
        Option("-J", "INT", "splice signals: 0 knows GT-AG alone; 1 also GC-AG and AT-AC", o => (int)o.Model,
            (o, v) => o with { Model = (SpliceModel)v.OneOf("0", "1") }),
        Option("-C --cost-non-gt-ag", "INT", "with -J0, cost of a site that is not GT or AG", o => o.NonCanonicalCost,
            (o, v) => o with { NonCanonicalCost = v.Int(0, HighestCost) }),
        Option("--splice-flank", "yes|no", "prefer GT[AG] and [CT]AG", o => o.ScoresFlanks ? "yes" : "no",
            (o, v) => o with { ScoresFlanks = v.YesOrNo() }),
        Option("--end-seed-pen", "INT", "matches that a terminal exon needs beyond ln(intron length)", o => o.TerminalExonCost,
            (o, v) => o with { TerminalExonCost = v.Int(0, 10_000) }),
        Table("--junc-bed", "prefer the splice sites of these transcripts (GTF, GFF3, BED12) or introns (BED6)",
            (o, path, notes) => o with { KnownSites = SpliceFiles.ReadSites(path, notes) }),
        Option("--junc-bonus", "INT", "score for each site in --junc-bed", o => o.KnownSiteBonus,
            (o, v) => o with { KnownSiteBonus = v.Int(0, HighestCost) }),
        Table("--spsc", "splice scores: sequence, offset, + or -, D or A, score",
            (o, path, notes) => o with { ScoredSites = SpliceFiles.ReadScores(path, notes) }),
        Option("--spsc0 --junc-pen", "INT", "cost of a site that is not in --spsc", o => o.UnscoredSiteCost,
            (o, v) => o with { UnscoredSiteCost = v.Int(0, HighestCost) }),
        Option("--spsc-scale", "FLOAT", "factor on the scores in --spsc; 0 means 1", o => o.SiteScoreScale,
            (o, v) => o with { SiteScoreScale = v.Number(0, 100) is > 0 and double scale ? scale : 1 }),
        Table("-j", "carry reads' ends over the introns in this GTF, GFF3, BED12 or BED6",
            (o, path, notes) => o with { Jumps = SpliceFiles.ReadJumps(path, isFirstPass: false, notes) }),
        Table("--pass1", "the same for introns that a first pass scored 5 or more; -j comes first",
            (o, path, notes) => o with { FirstPassJumps = SpliceFiles.ReadJumps(path, isFirstPass: true, notes) }),
        Option("--jump-min-match", "INT", "fewest bases beyond an intron of -j or --pass1", o => o.MinJumpMatch,
            (o, v) => o with { MinJumpMatch = v.Int(0, 10_000) }),
        Switch("--write-junc", "write the introns as BED, for --pass1, in place of alignments", s => s.WritesJunctions = true),
    ]);

    /// <summary>Once all flags are applied, makes a search for splice signals a search for introns, as it is in minimap2.</summary>
    public static void Settle(Settings settings) => Change(settings, o => o with { IsOn = o.IsOn || o.Sense != TranscriptSense.Ignored });

    // Only the first letter counts, so that "both" and "forward" serve too.
    private static TranscriptSense SenseOf(FlagValue value) =>
        (TranscriptSense)(value.Text is ['n' or 'f' or 'r' or 'b', ..] ? value with { Text = value.Text[..1] } : value).OneOf(Senses);

    private static void Change(Settings settings, Func<SpliceOptions, SpliceOptions> change) =>
        settings.Options = settings.Options with { Splice = change(settings.Options.Splice) };

    private static Flag<Settings> Table(string name, string help, Func<SpliceOptions, string, SpliceFileNotes, SpliceOptions> read) =>
        Valued(name, "FILE", help, null, (s, v) => Change(s, o => read(o, v.Text, s.Job.SpliceNotes))).Reading();

    private static Flag<Settings> Option(
        string names, string valueName, string help, Func<SpliceOptions, object>? current,
        Func<SpliceOptions, FlagValue, SpliceOptions> apply) =>
        Valued(names, valueName, help, current is null ? null : s => current(s.Options.Splice), (s, v) => Change(s, o => apply(o, v)));
}
