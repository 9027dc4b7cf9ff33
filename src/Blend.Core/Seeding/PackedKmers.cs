using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Blend.Platform;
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

    /// <summary>
    /// Hashes every k-mer on both strands, in 64-bit words or, if k-mer and hash fit them, in 32-bit ones. The results must be
    /// scratch spans: the last vectors overrun them.
    /// </summary>
    public void HashAll<TWord>(int bits, Span<TWord> forward, Span<TWord> reverse)
        where TWord : IBinaryInteger<TWord>
    {
        ref byte high = ref MemoryMarshal.GetReference(_firstBaseHigh.Keep(_bytes));
        ref byte low = ref MemoryMarshal.GetReference(_firstBaseLow.Keep(_bytes));
        ref TWord toForward = ref MemoryMarshal.GetReference(forward), toReverse = ref MemoryMarshal.GetReference(reverse);
        var kmerMask = Vector256.Create(TWord.CreateTruncating(_mask));
        var hashMask = Vector256.Create(TWord.CreateTruncating(ItemHash.Mask(bits)));
        Vector256<ulong> lowShifts = typeof(TWord) == typeof(ulong) ? Vector256.Create(0ul, 2, 4, 6) : Vector256.Create(0ul, 2, 8, 10);
        Vector256<ulong> highShifts = Vector256.Create((ulong)(64 - (2 * k))) - lowShifts;
        Vector256<ulong> laterLowShifts = lowShifts + Vector256.Create(4ul), laterHighShifts = highShifts - Vector256.Create(4ul);
        nuint lanes = (nuint)Vector256<TWord>.Count;
        for (nuint i = 0; i < (nuint)forward.Length; i += 2 * lanes)
        {
            var ahead = Fields<TWord>(BigEndianWord(ref high, i), highShifts, laterHighShifts) & kmerMask;
            var nextAhead = Fields<TWord>(BigEndianWord(ref high, i + lanes), highShifts, laterHighShifts) & kmerMask;
            var behind = Vector256.AndNot(kmerMask, Fields<TWord>(LittleEndianWord(ref low, i), lowShifts, laterLowShifts));
            var nextBehind = Vector256.AndNot(kmerMask, Fields<TWord>(LittleEndianWord(ref low, i + lanes), lowShifts, laterLowShifts));
            ItemHash.Apply(ref behind, ref nextBehind, ref ahead, ref nextAhead, hashMask);
            behind.StoreUnsafe(ref toReverse, i);
            nextBehind.StoreUnsafe(ref toReverse, i + lanes);
            ahead.StoreUnsafe(ref toForward, i);
            nextAhead.StoreUnsafe(ref toForward, i + lanes);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ulong> LittleEndianWord(ref byte packed, nuint position) =>
        Vector256.Create(Word(ref Unsafe.Add(ref packed, position >> 2)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ulong> BigEndianWord(ref byte packed, nuint position) => Avx2.IsSupported
        ? Avx2.Shuffle(LittleEndianWord(ref packed, position).AsByte(), Vector256.Create(0x0001020304050607).AsByte()).AsUInt64()
        : Vector256.Create(BinaryPrimitives.ReverseEndianness(Word(ref Unsafe.Add(ref packed, position >> 2))));

    // Narrow words take two lanes of each shifted copy in turn, which is the order in which one instruction can.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<TWord> Fields<TWord>(Vector256<ulong> word, Vector256<ulong> shifts, Vector256<ulong> laterShifts) =>
        typeof(TWord) == typeof(ulong)
            ? ShiftRight(word, shifts).As<ulong, TWord>()
            : LowHalves(ShiftRight(word, shifts), ShiftRight(word, laterShifts)).As<uint, TWord>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<uint> LowHalves(Vector256<ulong> a, Vector256<ulong> b) => Avx2.IsSupported
        ? Avx.Shuffle(a.AsSingle(), b.AsSingle(), 0b10_00_10_00).AsUInt32()
        : Vector256.Create(Vector128.Narrow(a.GetLower(), b.GetLower()), Vector128.Narrow(a.GetUpper(), b.GetUpper()));

    private static ulong Word(ref byte first) => Unsafe.ReadUnaligned<ulong>(ref first);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ulong> ShiftRight(Vector256<ulong> words, Vector256<ulong> by) => Avx2.IsSupported
        ? Avx2.ShiftRightLogicalVariable(words, by)
        : Vector256.Create(words[0] >> (int)by[0], words[1] >> (int)by[1], words[2] >> (int)by[2], words[3] >> (int)by[3]);
}
