namespace Blend.Seeding;

/// <summary>How k-mers are grouped into a seed.</summary>
internal enum SeedKind
{
    /// <summary>BLEND-I: overlapping k-mers, of whose SimHashes the minimizers are kept.</summary>
    Immediate,

    /// <summary>BLEND-S: consecutive minimizers.</summary>
    Strobemers,
}

/// <summary>What a seed is. Target and query must be sketched with the same values.</summary>
/// <param name="Kind">How items are grouped.</param>
/// <param name="ItemLength">Bases in one item (k).</param>
/// <param name="Window">Candidates in a minimizer window (w).</param>
/// <param name="Neighbors">Items in one seed (n). One item makes a plain minimizer.</param>
/// <param name="Bits">Width of the seed's hash.</param>
/// <param name="CompressHomopolymers">Whether a run of one base counts as a single base.</param>
internal sealed record SeedOptions(SeedKind Kind, int ItemLength, int Window, int Neighbors, int Bits, bool CompressHomopolymers = false)
{
    /// <summary>An item, at any offset within a byte of packed bases, fits one 64-bit load.</summary>
    public const int MaxItemLength = 28;

    public const int MaxWindow = 255;

    /// <summary>The most that a signed byte counter holds without saturating.</summary>
    public const int MaxNeighbors = 127;

    public const int MaxBits = 64;

    /// <summary>The seeds that minimap2 would use in place of these, by which chains are measured. Null for these themselves.</summary>
    public SeedOptions? StandsFor { get; init; }

    /// <summary>Cheaper seeds that an overlap may use in place of these if they do as well.</summary>
    public IReadOnlyList<SeedOptions> Sparser { get; init; } = [];

    /// <summary>Whether minimizers are picked among k-mers before hashing, rather than among whole seeds after it.</summary>
    public bool PicksItemsFirst => Kind == SeedKind.Strobemers || Neighbors == 1;

    /// <summary>Whether the window only picks among seeds. A strobemer is made of minimizers, and so changes with it.</summary>
    public bool HasFixedSeeds => Kind == SeedKind.Immediate || Neighbors == 1;

    /// <summary>The bases that must agree for a seed to match exactly.</summary>
    public int MatchedLength => ItemLength + ((Neighbors - 1) * (Kind == SeedKind.Strobemers ? Math.Min(ItemLength, (Window + 1) / 2) : 1));

    /// <summary>The longest that a seed can be, before homopolymers are expanded.</summary>
    public int LongestSeed => ItemLength + ((Neighbors - 1) * (Kind == SeedKind.Strobemers ? Window : 1));

    /// <summary>The usual length of a seed, before homopolymers are expanded.</summary>
    public double MeanSpan => ItemLength + ((Neighbors - 1) * (Kind == SeedKind.Strobemers ? (Window + 1) / 2.0 : 1));

    /// <summary>
    /// The bases in which an error loses a seed: its own, and some of those whose k-mers compete with it in a window. The second
    /// part is fitted to simulated reads.
    /// </summary>
    public double FragileLength => Kind == SeedKind.Strobemers && Neighbors > 1
        ? MatchedLength + (Neighbors * OrderKeys.CoreLength(ItemLength))
        : MatchedLength * (1 + (0.35 * Window / (Window + MatchedLength)));

    public string Name => Neighbors == 1 ? "minimizers" : Kind == SeedKind.Strobemers ? "BLEND-S" : "BLEND-I";

    /// <summary>The whole seed's length as users see it, with its items beside it. A strobemer's length varies.</summary>
    public string Lengths => Neighbors == 1
        ? $"{ItemLength}"
        : $"{ItemLength + Neighbors - 1}{(Kind == SeedKind.Strobemers ? $"..{LongestSeed}" : "")} ({Neighbors} items of {ItemLength})";

    /// <summary>Plain minimizers, as minimap2's <c>-k</c>, <c>-w</c> and <c>-H</c> give them.</summary>
    public static SeedOptions Minimizers(int length, int window, bool compressHomopolymers = false) =>
        new(SeedKind.Immediate, length, window, 1, 2 * length, compressHomopolymers);

    /// <summary>Seeds that were chosen or saved, in the role of these.</summary>
    public SeedOptions Using(SeedOptions actual) => actual with { StandsFor = StandsFor, Sparser = [] };

    /// <summary>Whether a run with these options could have come to use those seeds.</summary>
    public bool Allows(SeedOptions actual) => Sparser.Append(this).Any(seeds => Using(seeds) == Using(actual));

    public override string ToString() => $"{Name} k={Lengths} w={Window} bits={Bits}{(CompressHomopolymers ? " -H" : "")}";
}
