using Blend.Cli.Parsing;
using Blend.ShortReads;

using static Blend.Cli.Parsing.Flag<Blend.Cli.Map.Settings>;

namespace Blend.Cli.Map;

internal static class PairFlags
{
    private static readonly string[] Pairings = ["no", "weak", "strong"], Kinds = ["no", "dna", "rna"];

    public static FlagGroup<Settings> Group { get; } = new("Short and paired reads",
    [
        Valued("-F", "NUM", "longest fragment of a proper pair", s => s.Options.ShortReads.MaxFragment,
            (s, v) => Change(s, reads => reads with { MaxFragment = v.Int(0, MappingFlags.LongestGap) })),
        Valued("--frag", "yes|no", "take two files, or neighbours of one name, as mates",
            s => s.Options.ShortReads.ReadsMates ? "yes" : "no",
            (s, v) => Change(s, reads => reads with { ReadsMates = v.YesOrNo() })) with { ImpliedValue = "yes" },
        Valued("--pairing", "no|weak|strong", "place mates apart, pair their hits, or also rescue one beside the other",
            s => Pairings[(int)s.Options.ShortReads.Pairing],
            (s, v) => Change(s, reads => reads with { Pairing = (Pairing)v.OneOf(Pairings) })),
        Switch("--no-pairing", "the same as --pairing=no", s => Change(s, reads => reads with { Pairing = Pairing.None })),
        Valued("--sr", "no|dna|rna", "the kind of short read; dna votes on diagonals in place of chaining",
            s => Kinds[(int)s.Options.ShortReads.Kind],
            (s, v) => Change(s, reads => reads with { Kind = (ShortReadKind)v.OneOf(Kinds) })) with { ImpliedValue = "dna" },
    ]);

    private static void Change(Settings settings, Func<ShortReadOptions, ShortReadOptions> change) =>
        settings.Options = settings.Options with { ShortReads = change(settings.Options.ShortReads) };
}
