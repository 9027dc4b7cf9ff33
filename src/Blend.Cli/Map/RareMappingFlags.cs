using Blend.Cli.Parsing;
using Blend.Formats;
using Blend.Mapping;
using static Blend.Cli.Parsing.Flag<Blend.Cli.Map.Settings>;

namespace Blend.Cli.Map;

/// <summary>The mapping options that pipelines pass and people seldom type.</summary>
internal static class RareMappingFlags
{
    // What --rmq asks for: a search of predecessors that gives up much later.
    private const int ThoroughPredecessors = 5000, ThoroughSkips = 500;

    public static Flag<Settings>[] All { get; } =
    [
        Valued("--min-occ-floor", "INT", "the first value of -U", null,
            (s, v) => s.Repeats = s.Repeats with { Floor = v.AtLeastOne(int.MaxValue) }),
        Valued("--q-occ-frac", "FLOAT", "ignore a seed that makes up this share of a query's seeds", s => s.Rescue.QueryShare,
            (s, v) => s.Rescue = s.Rescue with { QueryShare = v.Number(0, 1) }),
        Switch("--no-long-join", "do not join chains across long indels", s => s.JoinsLongGaps = false),
        Valued("--max-chain-skip", "INT", "predecessors to try without gain before giving up", s => s.Chains.MaxSkipped,
            (s, v) => s.Chains = s.Chains with { MaxSkipped = v.Int(0, int.MaxValue) }),
        Valued("--max-chain-iter", "INT", "most predecessors to try", s => s.Chains.MaxPredecessors,
            (s, v) => s.Chains = s.Chains with { MaxPredecessors = v.Int(1, int.MaxValue) }),
        Valued("--rmq", "yes|no", $"yes: --max-chain-iter {ThoroughPredecessors} --max-chain-skip {ThoroughSkips}", _ => "no", (s, v) =>
            s.Chains = v.YesOrNo()
                ? s.Chains with { MaxPredecessors = ThoroughPredecessors, MaxSkipped = ThoroughSkips }
                : s.Chains with { MaxPredecessors = s.Preset.Options.Chains.MaxPredecessors,
                MaxSkipped = s.Preset.Options.Chains.MaxSkipped })
            with { ImpliedValue = "yes" },
        Valued("--chain-gap-scale", "FLOAT", "factor on the cost of an indel in a chain", s => s.Chains.GapCostScale,
            (s, v) => s.Chains = s.Chains with { GapCostScale = v.Number(0, 100) }),
        Switch("--hard-mask-level", "apply -M even where that leaves query bases unexplained",
            s => s.Selection = s.Selection with { HardMask = true }),
        Valued("--mask-len", "NUM", "keep a hit primary if it alone explains more bases than this", null,
            (s, v) => s.Selection = s.Selection with { MaskLength = v.Int(0, int.MaxValue) }),
        Switch("--for-only", "map to the forward strand only", s => s.Options = s.Options with { Strands = StrandChoice.Forward }),
        Switch("--rev-only", "map to the reverse strand only", s => s.Options = s.Options with { Strands = StrandChoice.Reverse }),
        Valued("--alt", "FILE", "names of the targets that are alternative haplotypes", null,
            (s, v) => s.Selection = s.Selection with { AltTargets = ReadNames(v.Text) }),
        Valued("--alt-drop", "FLOAT", "share of its score that a hit on one of them loses", s => s.Selection.AltDrop,
            (s, v) => s.Selection = s.Selection with { AltDrop = v.Number(0, 1) }),
        Valued("--seed", "INT", "seed for the choice among equally good hits", s => s.Selection.TieSeed,
            (s, v) => s.Selection = s.Selection with { TieSeed = (uint)v.Long(int.MinValue, uint.MaxValue) }),
        Switch("--no-hash-name", "make that choice without the query's name", s => s.Selection = s.Selection with { TiesByName = false }),
        Valued("--max-qlen", "NUM", "report longer queries as unmapped; 0 is no limit", null,
            (s, v) => s.Options = s.Options with { MaxQueryLength = v.Int(0, int.MaxValue) is > 0 and int length ? length : int.MaxValue }),
    ];

    // The first word of each line, so that a SAM-like list serves too.
    private static string[] ReadNames(string path)
    {
        using var reader = new StreamReader(InputFiles.Open(path));
        return [.. reader.ReadToEnd().Split('\n', '\r')
            .SelectMany(line => line.Split(['\t', ' '], StringSplitOptions.RemoveEmptyEntries).Take(1))];
    }
}
