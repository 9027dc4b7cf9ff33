using Blend.Seeding;

namespace Blend.Cli.Map;

/// <summary>The seeding flags that were given. Their meanings depend on one another, so they are applied together.</summary>
internal sealed class SeedRequest
{
    public SeedKind? Kind { get; set; }

    public int? Length { get; set; }

    public int? Window { get; set; }

    public int? Neighbors { get; set; }

    public int? Bits { get; set; }

    public bool CompressHomopolymers { get; set; }

    public SeedOptions ApplyTo(SeedOptions preset)
    {
        // Seeds that the user has set are used as they are, and so no sparser ones are tried.
        if (Kind is null && Length is null && Window is null && Neighbors is null && Bits is null && !CompressHomopolymers)
            return preset;
        SeedKind kind = Kind ?? preset.Kind;
        int neighbors = Neighbors ?? preset.Neighbors, itemLength = Length ?? preset.ItemLength;
        // A script written for minimap2 means the whole seed by -k.
        if (kind == SeedKind.Immediate && Neighbors is null && Length is int wholeLength)
        {
            neighbors = wholeLength > 2 * neighbors ? neighbors : 1;
            itemLength = wholeLength - neighbors + 1;
        }
        int bits = Bits ?? (Length is null ? preset.Bits : 2 * Length.Value);
        bool compresses = CompressHomopolymers || preset.CompressHomopolymers;
        var seeds = new SeedOptions(kind, itemLength, Window ?? preset.Window, neighbors, bits, compresses);
        if (seeds.LongestSeed > Seed.MaxSpan)
        {
            throw new BlendException(
                $"--neighbors {neighbors} with -w {seeds.Window} allows seeds of {seeds.LongestSeed} bases; the limit is {Seed.MaxSpan}");
        }
        // Given the same -k, -w and -H, minimap2 would change its seeds too. They mean something else for other kinds of seed.
        if (preset.StandsFor is not { } theirs || kind != SeedKind.Immediate || Neighbors is not null)
            return preset.Using(seeds);
        return seeds with { StandsFor = SeedOptions.Minimizers(Length ?? theirs.ItemLength, Window ?? theirs.Window, compresses) };
    }
}
