using Blend.Chaining;
using Blend.Cli.Parsing;
using Blend.Reading;

using static Blend.Cli.Parsing.Flag<Blend.Cli.Map.Settings>;

namespace Blend.Cli.Map;

/// <summary>The mapping options that pipelines pass and people seldom type.</summary>
internal static class RareMappingFlags
{
    public static Flag<Settings>[] All { get; } =
    [
        Valued("--min-occ-floor", "INT", "the first value of -U", null,
            (s, v) => s.Repeats = s.Repeats with { Floor = v.AtLeastOne(int.MaxValue) }),
        Valued("--q-occ-frac", "FLOAT", "ignore a seed that makes up this share of a query's seeds", s => s.Rescue.QueryShare,
            (s, v) => s.Rescue = s.Rescue with { QueryShare = v.Number(0, 1) }),
        Switch("--no-long-join", "do not join chains across long indels", s => s.JoinsLongGaps = false),
        Valued("--max-chain-skip", "INT", "predecessors to try without gain before giving up", s => s.Chains.MaxSkipped,
            (s, v) => s.SearchRequest.MaxSkipped = v.Int(0, int.MaxValue)),
        Valued("--max-chain-iter", "INT", "most predecessors to try", s => s.Chains.MaxPredecessors,
            (s, v) => s.SearchRequest.MaxPredecessors = v.Int(1, int.MaxValue)),
        Valued("--rmq", "yes|no", $"raise those two defaults to {SearchRequest.ThoroughSkips} and {SearchRequest.ThoroughPredecessors}",
            s => s.SearchRequest.IsThorough ? "yes" : "no", (s, v) => s.SearchRequest.IsThorough = v.YesOrNo())
            with { ImpliedValue = "yes" },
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
    ];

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
