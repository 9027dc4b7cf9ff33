using System.Globalization;
using Blend.Chaining;
using Blend.Cli.Parsing;
using Blend.Reading;

using static Blend.Cli.Parsing.Flag<Blend.Cli.Map.Settings>;

namespace Blend.Cli.Map;

internal static class MappingFlags
{
    public const int LongestGap = 1_000_000;

    // A join needs no band of its width, so it may be far longer than a gap in a chain.
    private const int LongestJoin = 100_000_000;

    private const int ThoroughPredecessors = 5000, ThoroughSkips = 500;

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
        Valued("--min-occ-floor", "INT", "the first value of -U", null,
            (s, v) => s.Repeats = s.Repeats with { Floor = v.AtLeastOne(int.MaxValue) }),
        Valued("--q-occ-frac", "FLOAT", "ignore a seed that makes up this share of a query's seeds", s => s.Rescue.QueryShare,
            (s, v) => s.Rescue = s.Rescue with { QueryShare = v.Number(0, 1) }),
        Switch("--no-long-join", "do not join chains across long indels", s => s.JoinsLongGaps = false),
        Valued("--max-chain-skip", "INT", "predecessors to try without gain before giving up", s => s.Chains.MaxSkipped,
            (s, v) => s.Chains = s.Chains with { MaxSkipped = v.Int(0, int.MaxValue) }),
        Valued("--max-chain-iter", "INT", "most predecessors to try", s => s.Chains.MaxPredecessors,
            (s, v) => s.Chains = s.Chains with { MaxPredecessors = v.Int(1, int.MaxValue) }),
        Valued("--rmq", "yes|no", $"raise those two defaults to {ThoroughSkips} and {ThoroughPredecessors}",
            s => s.ChainsThoroughly ? "yes" : "no", (s, v) => s.ChainsThoroughly = v.YesOrNo()) with { ImpliedValue = "yes" },
        Valued("--chain-gap-scale", "FLOAT", "factor on the cost of an indel in a chain", s => s.Chains.GapCostScale,
            (s, v) => s.Chains = s.Chains with { GapCostScale = v.Number(0, 100) }),
        Switch("--hard-mask-level", "apply -M even where that leaves query bases unexplained",
            s => s.Selection = s.Selection with { HardMask = true }),
        Valued("--mask-len", "NUM", "keep a hit primary if it alone explains more bases than this", null,
            (s, v) => s.Selection = s.Selection with { MaskLength = v.Int(0, int.MaxValue) }),
        Switch("--for-only", "map to the forward strand only", s => KeepTo(StrandChoice.Forward, s)),
        Switch("--rev-only", "map to the reverse strand only", s => KeepTo(StrandChoice.Reverse, s)),
        Valued("--alt", "FILE", "names of the targets that are alternative haplotypes", null,
            (s, v) => s.Selection = s.Selection with { AltTargets = ReadNames(v.Text, s.Warnings) }).Reading(),
        Valued("--alt-drop", "FLOAT", "share of its score that a hit on one of them loses", s => s.Selection.AltDrop,
            (s, v) => s.Selection = s.Selection with { AltDrop = v.Number(0, 1) }),
        Valued("--seed", "INT", "seed for the choice among equally good hits", s => s.Selection.TieSeed,
            (s, v) => s.Selection = s.Selection with { TieSeed = (uint)v.Long(int.MinValue, uint.MaxValue) }),
        Switch("--no-hash-name", "make that choice without the query's name", s => s.Selection = s.Selection with { TiesByName = false }),
        Valued("--max-qlen", "NUM", "report longer queries as unmapped; 0 is no limit", null,
            (s, v) => s.Options = s.Options with { MaxQueryLength = v.Int(0, int.MaxValue) is > 0 and int length ? length : int.MaxValue }),
    ]);

    /// <summary>Once all flags are applied, combines those whose order does not matter.</summary>
    public static void Settle(Settings settings)
    {
        if (settings.ChainsThoroughly && !settings.IsGiven("--max-chain-iter"))
            settings.Chains = settings.Chains with { MaxPredecessors = ThoroughPredecessors };
        if (settings.ChainsThoroughly && !settings.IsGiven("--max-chain-skip"))
            settings.Chains = settings.Chains with { MaxSkipped = ThoroughSkips };
        if (!settings.JoinsLongGaps)
            settings.Chains = settings.Chains with { LongBandwidth = 0 };
        // -N0 only hides a hit's rivals, which placement and MAPQ still need.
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

    private static void KeepTo(StrandChoice strand, Settings settings)
    {
        if (settings.Options.Strands != StrandChoice.Both && settings.Options.Strands != strand)
            throw new BlendException("--for-only and --rev-only together leave no strand to map to");
        settings.Options = settings.Options with { Strands = strand };
    }

    // The first word of each line, so that FASTA headers serve too, and the SAM records of BWA's .alt file.
    private static List<string> ReadNames(string path, List<string> warnings)
    {
        using var table = new TableReader(path, "a list of names");
        List<string> names = [];
        while (table.NextRow())
        {
            string name = table.TextFrom(0).TrimStart(' ', '>').Split(' ', 2)[0];
            if (name is not ("" or "@HD" or "@SQ" or "@RG" or "@PG" or "@CO"))
                names.Add(name);
        }
        if (names.Count == 0)
            warnings.Add($"--alt has no effect, since {table.DisplayName} holds no names");
        return names;
    }
}
