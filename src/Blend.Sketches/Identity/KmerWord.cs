namespace Blend.Sketches.Identity;

/// <summary>A k-mer's hash, position and strand in one word, so that words sort by hash and then by position.</summary>
internal readonly record struct KmerWord(ulong Bits)
{
    public const int HashBits = 42, PositionBits = 20, HashShift = PositionBits + 1;

    /// <summary>Stands for a k-mer with an ambiguous base. Every other word is smaller, even as a signed number.</summary>
    public const ulong None = long.MaxValue;

    /// <summary>The smaller of the two strands' hashes.</summary>
    public ulong Hash => Bits >> HashShift;

    public int Position => (int)(Bits >> 1) & ((1 << PositionBits) - 1);

    /// <summary>Whether the hash came from the reverse strand.</summary>
    public bool IsReverse => (Bits & 1) != 0;
}
