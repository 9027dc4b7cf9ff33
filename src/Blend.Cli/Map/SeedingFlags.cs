using Blend.Cli.Parsing;
using Blend.Seeding;

using static Blend.Cli.Parsing.Flag<Blend.Cli.Map.Settings>;

namespace Blend.Cli.Map;

internal static class SeedingFlags
{
    public static FlagGroup<Settings> Group { get; } = new("Seeding",
    [
        Valued("-k", "INT", "bases in a seed; with --neighbors or strobemers, in each item", s => s.Seeds.Lengths,
            (s, v) => s.SeedRequest.Length = v.Int(1, SeedOptions.MaxItemLength)),
        Valued("-w", "INT", "minimizer window", s => s.Seeds.Window, (s, v) => s.SeedRequest.Window = v.Int(1, SeedOptions.MaxWindow)),
        Switch("-H", "compress homopolymers", s => s.SeedRequest.CompressHomopolymers = true),
        Switch("--immediate", "BLEND-I: a seed's items are overlapping k-mers", s => s.SeedRequest.Kind = SeedKind.Immediate),
        Switch("--strobemers", "BLEND-S: a seed's items are consecutive minimizers", s => s.SeedRequest.Kind = SeedKind.Strobemers),
        Valued("--neighbors", "INT", "items in a seed; 1 gives plain minimizers", s => s.Seeds.Neighbors,
            (s, v) => s.SeedRequest.Neighbors = v.Int(1, SeedOptions.MaxNeighbors)),
        Valued("--fixed-bits", "INT", "bits in a seed's hash; twice -k if -k is given", s => s.Seeds.Bits,
            (s, v) => s.SeedRequest.Bits = v.Int(2, SeedOptions.MaxBits)),
    ]);
}
