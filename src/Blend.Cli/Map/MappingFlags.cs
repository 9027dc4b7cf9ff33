using Blend.Cli.Parsing;
using static Blend.Cli.Parsing.Flag<Blend.Cli.Map.Settings>;

namespace Blend.Cli.Map;

internal static class MappingFlags
{
    public const int LongestGap = 1_000_000;

    public static FlagGroup<Settings> Group { get; } = new("Mapping",
    [
        Valued("-f", "NUM", "ignore this top fraction of seeds, or those with more copies", s => s.Repeats.TopFraction, SetRepeatCutOff),
        Valued("-U", "INT[,INT]", "bounds on the cut-off that -f derives", s => $"{s.Repeats.Floor},{s.Repeats.Ceiling}", (s, v) =>
        {
            (FlagValue floor, FlagValue? ceiling) = v.Pair();
            s.Repeats = s.Repeats with { Floor = floor.Int(1, int.MaxValue), Ceiling = ceiling?.Int(1, int.MaxValue) ?? s.Repeats.Ceiling };
        }),
        Valued("-e", "NUM", "rescue a frequent seed every NUM bases that have no other", s => s.Rescue.Distance,
            (s, v) => s.Rescue = s.Rescue with { Distance = v.Int(0, LongestGap) }),
        Valued("-g", "NUM", "longest stretch without a seed in a chain", s => s.Chains.MaxGap,
            (s, v) => s.Chains = s.Chains with { MaxGap = v.Int(1, LongestGap) }),
        Valued("-r", "NUM[,NUM]", "largest indel in a chain, and between joined chains", s => $"{s.Chains.Bandwidth},{s.Chains.LongBandwidth}", (s, v) =>
        {
            (FlagValue near, FlagValue? far) = v.Pair();
            s.Chains = s.Chains with { Bandwidth = near.Int(0, LongestGap), LongBandwidth = far?.Int(0, LongestGap) ?? s.Chains.LongBandwidth };
        }),
        Valued("-n", "INT", "fewest seeds in a chain", s => s.Chains.MinAnchors, (s, v) => s.Chains = s.Chains with { MinAnchors = v.Int(1, LongestGap) }),
        Valued("-m", "INT", "least chain score", s => s.Chains.MinScore, (s, v) => s.Chains = s.Chains with { MinScore = v.Int(0, int.MaxValue) }),
        Switch("-X", "all-vs-all: each pair of reads once, and no self hit", s => s.Options = s.Options with { AllVersusAll = true }),
        Valued("-p", "FLOAT", "least ratio of a secondary's score to its primary's", s => s.Selection.SecondaryRatio,
            (s, v) => s.Selection = s.Selection with { SecondaryRatio = v.Number(0, 1) }),
        Valued("-N", "INT", "most secondary hits", s => s.Selection.MaxSecondaries,
            (s, v) => s.Selection = s.Selection with { MaxSecondaries = v.Int(0, int.MaxValue) }),
        Valued("-M --mask-level", "FLOAT", "overlap at which the worse of two hits is secondary", s => s.Selection.MaskLevel,
            (s, v) => s.Selection = s.Selection with { MaskLevel = v.Number(0, 1) }),
    ]);

    private static void SetRepeatCutOff(Settings settings, FlagValue value)
    {
        double number = value.Number(0, int.MaxValue);
        settings.Repeats = number < 1 ? settings.Repeats with { TopFraction = number, Fixed = 0 } : settings.Repeats with { Fixed = (int)Math.Round(number) };
    }
}
