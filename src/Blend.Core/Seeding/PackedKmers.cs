using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Blend.Sequences;

namespace Blend.Seeding;

/// <summary>
/// A stretch of unambiguous bases, packed once in each bit order, so that a k-mer of either strand is one load and a shift.
/// </summary>
internal sealed class PackedKmers(int k)
{
    private readonly ulong _mask = ItemHash.Mask(2 * k);
    private Scratch<byte> _firstBaseHigh, _firstBaseLow;
    private int _bytes;

    public void Load(ReadOnlySpan<byte> codes)
    {
        _bytes = (codes.Length + 3) / 4;
        TwoBit.PackFirstBaseHigh(codes, _firstBaseHigh.Take(_bytes));
        TwoBit.PackFirstBaseLow(codes, _firstBaseLow.Take(_bytes));
    }

    /// <summary>Reads the k-mers at some positions, and their reverse complements.</summary>
    public void Read(ReadOnlySpan<int> positions, Span<ulong> forward, Span<ulong> reverse)
    {
        Span<byte> high = _firstBaseHigh.Keep(_bytes), low = _firstBaseLow.Keep(_bytes);
        for (int i = 0; i < positions.Length; i++)
        {
            int at = positions[i] >> 2, shift = 2 * (positions[i] & 3);
            forward[i] = (BinaryPrimitives.ReverseEndianness(Word(ref high[at])) << shift) >> (64 - (2 * k));
            reverse[i] = (~Word(ref low[at]) >> shift) & _mask;
        }
    }

    /// <summary>Hashes every k-mer on both strands. The results must be scratch spans: the last vector overruns them.</summary>
    public void HashAll(int bits, Span<ulong> forward, Span<ulong> reverse)
    {
        ref byte high = ref MemoryMarshal.GetReference(_firstBaseHigh.Keep(_bytes));
        ref byte low = ref MemoryMarshal.GetReference(_firstBaseLow.Keep(_bytes));
        ref ulong toForward = ref MemoryMarshal.GetReference(forward), toReverse = ref MemoryMarshal.GetReference(reverse);
        Vector256<ulong> kmerMask = Vector256.Create(_mask), hashMask = Vector256.Create(ItemHash.Mask(bits));
        Vector256<ulong> lowShifts = Vector256.Create(0ul, 2, 4, 6), highShifts = Vector256.Create((ulong)(64 - (2 * k))) - lowShifts;
        for (nuint i = 0; i < (nuint)forward.Length; i += 4)
        {
            var ahead = ShiftRight(BinaryPrimitives.ReverseEndianness(Word(ref Unsafe.Add(ref high, i >> 2))), highShifts);
            var behind = ShiftRight(Word(ref Unsafe.Add(ref low, i >> 2)), lowShifts);
            ItemHash.Of(ahead & kmerMask, hashMask).StoreUnsafe(ref toForward, i);
            ItemHash.Of(Vector256.AndNot(kmerMask, behind), hashMask).StoreUnsafe(ref toReverse, i);
        }
    }

    private static ulong Word(ref byte first) => Unsafe.ReadUnaligned<ulong>(ref first);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ulong> ShiftRight(ulong word, Vector256<ulong> by) => Avx2.IsSupported
        ? Avx2.ShiftRightLogicalVariable(Vector256.Create(word), by)
        : Vector256.Create(word >> (int)by[0], word >> (int)by[1], word >> (int)by[2], word >> (int)by[3]);
}
