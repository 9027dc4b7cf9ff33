using Blend.Cli.Parsing;
using static Blend.Cli.Parsing.Flag<Blend.Cli.Map.Settings>;

namespace Blend.Cli.Map;

internal static class AlignmentFlags
{
    private const int HighestScore = 127;

    public static FlagGroup<Settings> Group { get; } = new("Alignment",
    [
        Valued("-A", "INT", "match score", s => s.Scoring.Match, (s, v) => s.Scoring = s.Scoring with { Match = v.Int(1, HighestScore) }),
        Valued("-B", "INT", "mismatch cost", s => s.Scoring.Mismatch, (s, v) => s.Scoring = s.Scoring with { Mismatch = v.Int(1, HighestScore) }),
        Valued("-O", "INT[,INT]", "gap open costs", s => $"{s.Scoring.GapOpen},{s.Scoring.LongGapOpen}", (s, v) =>
        {
            (int first, int second) = v.OneOrTwo(0, HighestScore);
            s.Scoring = s.Scoring with { GapOpen = first, LongGapOpen = second };
        }),
        Valued("-E", "INT[,INT]", "gap extension costs; n bases cost min(O1+n*E1, O2+n*E2)", s => $"{s.Scoring.GapExtend},{s.Scoring.LongGapExtend}", (s, v) =>
        {
            (int first, int second) = v.OneOrTwo(1, HighestScore);
            s.Scoring = s.Scoring with { GapExtend = first, LongGapExtend = second };
        }),
        Valued("--score-N", "INT", "cost of an ambiguous base", s => s.Scoring.Ambiguous,
            (s, v) => s.Scoring = s.Scoring with { Ambiguous = v.Int(0, HighestScore) }),
        Valued("-z", "INT[,INT]", "Z-drop, and Z-drop at an inversion", s => $"{s.Alignment.ZDrop},{s.Alignment.InversionZDrop}", (s, v) =>
        {
            (int first, int second) = v.OneOrTwo(0, MappingFlags.LongestGap);
            s.Alignment = s.Alignment with { ZDrop = first, InversionZDrop = second };
        }),
        Valued("-s", "INT", "least peak score of an alignment", s => s.Alignment.MinPeakScore,
            (s, v) => s.Alignment = s.Alignment with { MinPeakScore = v.Int(0, int.MaxValue) }),
    ]);
}
