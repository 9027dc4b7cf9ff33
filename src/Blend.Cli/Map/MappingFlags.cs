using System.Globalization;
using Blend.Cli.Parsing;

using static Blend.Cli.Parsing.Flag<Blend.Cli.Map.Settings>;

namespace Blend.Cli.Map;

internal static class MappingFlags
{
    public const int LongestGap = 1_000_000;

    // A join needs no band of its width, so it may be far longer than a gap in a chain.
    private const int LongestJoin = 100_000_000;

    public static FlagGroup<Settings> Group { get; } = new("Mapping",
    [
        Valued("-f", "NUM[,INT]", "ignore this top fraction of seeds, or those with more copies; cut-off for a retry",
            RepeatCutOff, SetRepeatCutOff),
        Valued("-U", "INT[,INT]", "bounds on the cut-off that -f derives", s => $"{s.Repeats.Floor},{s.Repeats.Ceiling}", (s, v) =>
        {
            (FlagValue floor, FlagValue? ceiling) = v.Pair();
            int most = ceiling?.Int(1, int.MaxValue) ?? s.Repeats.Ceiling;
            s.Repeats = s.Repeats with { Floor = floor.AtLeastOne(int.MaxValue), Ceiling = most };
        }),
        Valued("-e", "NUM", "rescue a frequent seed every NUM bases that have no other", s => s.Rescue.Distance,
            (s, v) => s.Rescue = s.Rescue with { Distance = v.Int(0, LongestGap) }),
        Valued("-g", "NUM", "longest stretch without a seed in a chain", s => s.Chains.MaxGap,
            (s, v) => s.Chains = s.Chains with { MaxGap = v.Int(1, LongestGap) }),
        Valued("-r", "NUM[,NUM]", "largest indel in a chain, and between joined chains",
            s => $"{s.Chains.Bandwidth},{s.Chains.LongBandwidth}", SetBandwidths),
        Valued("-n --min-count", "INT", "fewest seeds in a chain", s => s.Chains.MinAnchors,
            (s, v) => s.Chains = s.Chains with { MinAnchors = v.AtLeastOne(LongestGap) }),
        Valued("-m --min-chain-score", "INT", "least chain score", s => s.Chains.MinScore,
            (s, v) => s.Chains = s.Chains with { MinScore = v.Int(0, int.MaxValue) }),
        Switch("-D --no-self", "ignore a sequence's match with itself along the diagonal",
            s => s.Options = s.Options with { SkipsSelf = true }),
        Switch("-P --all-chain", "report all chains, and choose no primary", s => s.Selection = s.Selection with { KeepsAllChains = true }),
        Valued("--dual", "yes|no", "report a pair of sequences both ways round", s => s.Options.SkipsDual ? "no" : "yes",
            (s, v) => s.Options = s.Options with { SkipsDual = !v.YesOrNo() }),
        Switch("-X", "short for -DP --dual=no --no-long-join", s =>
        {
            s.Options = s.Options with { SkipsSelf = true, SkipsDual = true };
            s.Selection = s.Selection with { KeepsAllChains = true };
            s.JoinsLongGaps = false;
        }),
        Valued("-p", "FLOAT", "least ratio of a secondary's score to its primary's", s => s.Selection.SecondaryRatio,
            (s, v) => s.Selection = s.Selection with { SecondaryRatio = v.Number(0, 1) }),
        Valued("-N", "INT", "most secondary hits; 0 is --secondary=no", s => s.Selection.MaxSecondaries,
            (s, v) => s.Selection = s.Selection with { MaxSecondaries = v.Int(0, int.MaxValue) }),
        Valued("-M --mask-level", "FLOAT", "overlap at which the worse of two hits is secondary", s => s.Selection.MaskLevel,
            (s, v) => s.Selection = s.Selection with { MaskLevel = v.Number(0, 1) }),
        Switch("--sensitive", "also report and trust weak or partial hits, as for another species",
            s => s.Options = s.Options with { Evidence = s.Options.Evidence with { IsSensitive = true } }),
        Valued("--circular", "NAME[,NAME]", "align across the origin of these targets, or of all", null, (s, v) =>
            s.Options = s.Options with { CircularTargets = [.. s.Options.CircularTargets, .. v.Text.Split(',')] }),
        .. RareMappingFlags.All,
    ]);

    /// <summary>Once all flags are applied, makes -N0 hide a hit's rivals, which placement and MAPQ still need.</summary>
    public static void Settle(Settings settings)
    {
        if (settings.Selection is not { MaxSecondaries: 0, KeepsAllChains: false } || settings.Options.AllVersusAll)
            return;
        settings.Selection = settings.Selection with { MaxSecondaries = settings.Preset.Options.Selection.MaxSecondaries };
        settings.Output = settings.Output with { Secondaries = false };
    }

    private static void SetBandwidths(Settings settings, FlagValue value)
    {
        (FlagValue near, FlagValue? far) = value.Pair();
        settings.Chains = settings.Chains with
        {
            Bandwidth = near.Text == "" && far is not null ? settings.Chains.Bandwidth : near.Int(0, LongestGap),
            LongBandwidth = far?.Int(0, LongestJoin) ?? settings.Chains.LongBandwidth,
        };
    }

    private static string RepeatCutOff(Settings settings)
    {
        double first = settings.Repeats.Fixed > 0 ? settings.Repeats.Fixed : settings.Repeats.TopFraction;
        return first.ToString(CultureInfo.InvariantCulture) + (settings.Rescue.RetryCutOff > 0 ? $",{settings.Rescue.RetryCutOff}" : "");
    }

    private static void SetRepeatCutOff(Settings settings, FlagValue value)
    {
        (FlagValue first, FlagValue? retry) = value.Pair();
        double number = first.Number(0, int.MaxValue);
        settings.Rescue = settings.Rescue with { RetryCutOff = retry?.Int(0, int.MaxValue) ?? settings.Rescue.RetryCutOff };
        settings.Repeats = number < 1
            ? settings.Repeats with { TopFraction = number, Fixed = 0 }
            : settings.Repeats with { Fixed = (int)Math.Round(number) };
    }
}
