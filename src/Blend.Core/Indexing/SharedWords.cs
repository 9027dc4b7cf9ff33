using System.Numerics;
using System.Runtime.CompilerServices;
using Blend.Platform;

namespace Blend.Indexing;

/// <summary>
/// The dealt words of those seeds that occur more than once, and a bit for every dealt word that says whether it is one of them.
/// Most seeds of noisy reads occur once, and dropping their words frees the room for the occurrences of the others.
/// </summary>
internal sealed class SharedWords(NativeBuffer<ulong> words, long[] dealtStarts)
{
    private readonly long[] _starts = new long[SortedSeeds.Partitions + 1];
    private readonly int[] _counts = new int[SortedSeeds.Partitions];

    // Each partition's bits start on a word of their own, so that threads share none.
    private readonly ulong[] _bits = new ulong[(dealtStarts[^1] / 64) + SortedSeeds.Partitions + 1];

    /// <summary>Valid after <see cref="Join"/>.</summary>
    public long Count => _starts[^1];

    public Span<ulong> Dealt(int partition) =>
        words.Slice(dealtStarts[partition], checked((int)(dealtStarts[partition + 1] - dealtStarts[partition])));

    /// <summary>Keeps those of a partition's dealt words that have any bit set from <paramref name="shift"/> up.</summary>
    public void Keep(int partition, int shift)
    {
        Span<ulong> dealt = Dealt(partition);
        int count = 0;
        for (int first = 0; first < dealt.Length; first += 64)
        {
            ulong bits = 0;
            for (int i = first; i < Math.Min(first + 64, dealt.Length); i++)
            {
                int isShared = (dealt[count] = dealt[i]) >> shift != 0 ? 1 : 0;
                bits |= (ulong)isShared << i;
                count += isShared;
            }
            _bits[(FirstBit(partition) + first) >> 6] = bits;
        }
        _counts[partition] = count;
    }

    /// <summary>Moves the kept words of all partitions together, to the start of the buffer.</summary>
    public void Join()
    {
        for (int partition = 0; partition < SortedSeeds.Partitions; partition++)
        {
            _starts[partition + 1] = _starts[partition] + _counts[partition];
            Dealt(partition)[.._counts[partition]].CopyTo(Of(partition));
        }
    }

    public Span<ulong> Of(int partition) => words.Slice(_starts[partition], _counts[partition]);

    public Cursor StartOf(int partition) => new(FirstBit(partition), _starts[partition]);

    /// <summary>The cursor that lies so many dealt words further on.</summary>
    public Cursor Skip(Cursor from, long count)
    {
        (long bit, long word, long end) = (from.Bit, from.Word, from.Bit + count);
        for (int taken; bit < end; bit += taken)
        {
            taken = (int)Math.Min(64 - (bit & 63), end - bit);
            word += BitOperations.PopCount(_bits[bit >> 6] >> (int)bit << (64 - taken));
        }
        return new Cursor(end, word);
    }

    /// <summary>The next dealt word as it is now, or 0 if it was dropped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe ulong Next(ref Cursor cursor)
    {
        ulong isShared = (_bits[cursor.Bit >> 6] >> (int)cursor.Bit) & 1;
        ulong* word = words.Pointer + cursor.Word;
        Simd.Prefetch(in word[SeedDealer.WordsPerLine]);
        cursor = new Cursor(cursor.Bit + 1, cursor.Word + (long)isShared);
        return *word & (0 - isShared);
    }

    private long FirstBit(int partition) => (dealtStarts[partition] & ~63) + (64L * partition);

    /// <summary>A place among the dealt words: its bit, and the next kept word.</summary>
    public readonly record struct Cursor(long Bit, long Word);
}
