using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Blend.Compression.Deflate;

/// <summary>Up to two literals, and then perhaps a match. It is all zeros where the next symbol must be decoded alone.</summary>
/// <remarks>It is built by arithmetic on the whole word, and read by its fields, each of which then takes one instruction.</remarks>
[StructLayout(LayoutKind.Explicit)]
internal readonly struct Step(ulong word)
{
    /// <summary>The lengths of all symbols up to this one's fit in a byte.</summary>
    public const int LongestLeastLength = 195;

    /// <summary>The bits that it takes; and above them those of its codes, which leave out the extra bits of the distance.</summary>
    [FieldOffset(0)]
    public readonly ushort BitCounts;

    [FieldOffset(CountByte)]
    public readonly byte LiteralCount;

    /// <summary>0 if there is no match.</summary>
    [FieldOffset(LengthByte)]
    public readonly byte MatchLength;

    [FieldOffset(DistanceByte)]
    public readonly short LeastDistance;

    /// <summary>The first is the low byte.</summary>
    [FieldOffset(LiteralByte)]
    public readonly ushort Literals;

    private const int CountByte = 2, LengthByte = 3, DistanceByte = 4, LiteralByte = 6;

    // A step without a match copies too, to save a branch: from the room ahead, to where later steps will write.
    private const ulong IdleDistance = (ulong)(ushort.MaxValue + 1 - (2 * StepKernel.CopyWidth)) << (8 * DistanceByte);

    [FieldOffset(0)]
    private readonly ulong _word = word;

    /// <summary>If the distance's code does not fit in the table, the step ends before it, and its distance is 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Step Match(int length, int lengthBits, CodeEntry distance) =>
        new(((ulong)length << (8 * LengthByte)) + (distance.Value > 0 && lengthBits + distance.CodeLength <= StepTable.Bits
            ? ((ulong)distance.Value << (8 * DistanceByte)) + Counts(lengthBits + distance.BitCount, lengthBits + distance.CodeLength)
            : Counts(lengthBits, StepTable.Bits + 1)));

    /// <summary>A part for <see cref="After"/>.</summary>
    public static Step Literal(CodeEntry entry) =>
        new(((ulong)entry.Value << (8 * LiteralByte)) + (1 << (8 * CountByte)) + Counts(entry.BitCount, entry.BitCount));

    /// <summary>A literal, and then this step if its codes take no more than so many bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Step After(Step literal, int bitsLeft)
    {
        const ulong AllButLiterals = (1ul << (8 * LiteralByte)) - 1;
        bool fits = (uint)((byte)(_word >> 8) - 1) < (uint)bitsLeft;
        return new(literal._word + (fits ? ((_word & ~AllButLiterals) << 8) + (_word & AllButLiterals) : IdleDistance));
    }

    private static uint Counts(int bits, int codeBits) => (uint)((codeBits << 8) | bits);
}
