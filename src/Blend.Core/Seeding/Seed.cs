namespace Blend.Seeding;

/// <summary>A hashed stretch of a sequence.</summary>
/// <param name="Hash">The smaller of the two strands' hashes.</param>
/// <param name="Start">Its first base, on the forward strand.</param>
/// <param name="Span">Its length in bases.</param>
/// <param name="IsReverse">Whether the hash came from the reverse strand.</param>
internal readonly record struct Seed(ulong Hash, int Start, ushort Span, bool IsReverse)
{
    /// <summary>Longer seeds, which only a huge homopolymer can make, are left out.</summary>
    public const int MaxSpan = (1 << 13) - 1;

    public int End => Start + Span;

    /// <summary>1 for the reverse strand, or else 0.</summary>
    public uint StrandBit => IsReverse ? 1u : 0;
}
