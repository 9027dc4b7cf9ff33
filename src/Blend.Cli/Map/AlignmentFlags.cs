using Blend.Cli.Parsing;

using static Blend.Cli.Parsing.Flag<Blend.Cli.Map.Settings>;

namespace Blend.Cli.Map;

internal static class AlignmentFlags
{
    private const int HighestScore = 127;

    public static FlagGroup<Settings> Group { get; } = new("Alignment",
    [
        Valued("-A", "INT", "match score", s => s.Scoring.Match, (s, v) => s.Scoring = s.Scoring with { Match = v.Int(1, HighestScore) }),
        Valued("-B", "INT", "mismatch cost", s => s.Scoring.Mismatch,
            (s, v) => s.Scoring = s.Scoring with { Mismatch = v.Int(1, HighestScore) }),
        Valued("-b", "INT", "cost of a transition; 0 is the same as -B", s => s.Scoring.Transition,
            (s, v) => s.Scoring = s.Scoring with { Transition = v.Int(0, HighestScore) }),
        Valued("-O", "INT[,INT]", "gap open costs", s => $"{s.Scoring.GapOpen},{s.Scoring.LongGapOpen}", (s, v) =>
        {
            (int first, int second) = v.OneOrTwo(0, HighestScore);
            s.Scoring = s.Scoring with { GapOpen = first, LongGapOpen = second };
        }),
        Valued("-E", "INT[,INT]", "gap extension costs; n bases cost min(O1+n*E1, O2+n*E2)",
            s => $"{s.Scoring.GapExtend},{s.Scoring.LongGapExtend}", SetGapExtension),
        Valued("--score-N", "INT", "cost of an ambiguous base", s => s.Scoring.Ambiguous,
            (s, v) => s.Scoring = s.Scoring with { Ambiguous = v.Int(0, HighestScore) }),
        Valued("-z", "INT[,INT]", "Z-drop, and Z-drop at an inversion", s => $"{s.Alignment.ZDrop},{s.Alignment.InversionZDrop}", (s, v) =>
        {
            (int first, int second) = v.OneOrTwo(0, MappingFlags.LongestGap);
            s.Alignment = s.Alignment with { ZDrop = first, InversionZDrop = second };
        }),
        Valued("-s --min-dp-score", "INT", "least peak score of an alignment", s => s.Alignment.MinPeakScore,
            (s, v) => s.Alignment = s.Alignment with { MinPeakScore = v.Int(0, int.MaxValue) }),
        Valued("--end-bonus", "INT", "score for reaching the end of the query", s => s.Alignment.EndBonus,
            (s, v) => s.Alignment = s.Alignment with { EndBonus = v.Int(-1, 10_000) }),
        Switch("--no-end-flt", "trust the seeds at a chain's ends", s => s.Alignment = s.Alignment with { TrimsChainEnds = false }),
        Valued("--min-dp-len", "INT", "least distance between seeds that an alignment must pass", s => s.Alignment.TileLength,
            (s, v) => s.Alignment = s.Alignment with { TileLength = v.Int(1, MappingFlags.LongestGap) }),
        Valued("--cap-sw-mem", "NUM", "cut an alignment rather than fill more cells; 0 is no limit",
            s => FlagValue.Abbreviate(s.Alignment.MaxCells == long.MaxValue ? 0 : s.Alignment.MaxCells),
            (s, v) => s.Alignment = s.Alignment with { MaxCells = v.Size(0) is > 0 and long cells ? cells : long.MaxValue }),
    ]);

    private static void SetGapExtension(Settings settings, FlagValue value)
    {
        (int first, int second) = value.OneOrTwo(0, HighestScore);
        if (first == 0)
            throw value.Refuse("the first cost must be at least 1");
        settings.Scoring = settings.Scoring with { GapExtend = first, LongGapExtend = second };
    }
}
