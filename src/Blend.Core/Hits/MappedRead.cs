using Blend.Sequences;

namespace Blend.Hits;

/// <summary>A query and its hits, best first.</summary>
/// <param name="repeatLength">The query bases under seeds that were too frequent to use.</param>
internal readonly ref struct MappedRead(SequenceRecord record, ReadOnlySpan<Hit> hits, int repeatLength)
{
    public SequenceRecord Record { get; } = record;

    public ReadOnlySpan<Hit> Hits { get; } = hits;

    public int RepeatLength { get; } = repeatLength;

    /// <summary>The hit of its primary record, or null if it is unmapped.</summary>
    public Hit? Primary => Hits.IsEmpty ? null : Hits[0];

    /// <summary>Null for a single read.</summary>
    public MateLink? Mate { get; init; }
}

/// <summary>What the records of a paired read say about the pair.</summary>
/// <param name="IsSecond">Whether the read itself is the second of the two.</param>
/// <param name="Hit">The other read's primary hit, or null if it is unmapped.</param>
/// <param name="IsProper">Whether the two primary hits face each other from near enough.</param>
internal readonly record struct MateLink(bool IsSecond, Hit? Hit, bool IsProper);

/// <summary>Two mates, each linked to the other.</summary>
internal readonly ref struct MappedPair(MappedRead first, MappedRead second, bool isProper)
{
    public MappedRead First { get; } = first with { Mate = new MateLink(false, second.Primary, isProper) };

    public MappedRead Second { get; } = second with { Mate = new MateLink(true, first.Primary, isProper) };
}
