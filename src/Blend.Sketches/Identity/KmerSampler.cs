using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Blend.Platform;
using Blend.Seeding;
using Blend.Sequences;

namespace Blend.Sketches.Identity;

/// <summary>
/// Hashes every k-mer of a stretch, and hands out those below a limit. A sketch holds only a few of the smallest, so a
/// limit that leaves a little more than a sketch spares all later work on the rest. One instance serves one thread.
/// </summary>
internal sealed class KmerSampler(MinmerOptions options)
{
    /// <summary>The limit that lets every k-mer pass.</summary>
    public const ulong NoLimit = KmerWord.None;

    // Narrow enough for AVX2's signed comparison.
    private const int ItemBits = 62;

    // Both strands' hashes of so many k-mers stay in the first-level cache.
    private const int BlockKmers = 1024;

    private readonly PackedKmers _kmers = new(options.KmerLength);
    private readonly RadixSorter _sorter = new();
    private Scratch<byte> _codes;
    private Scratch<ulong> _forward, _reverse, _words, _passed, _sorted;

    /// <summary>The k-mers of the loaded stretch.</summary>
    public int Count { get; private set; }

    public bool HasAmbiguousBases { get; private set; }

    /// <summary>The next limit to try, when too few distinct k-mers passed.</summary>
    public static ulong Widen(ulong limit) => limit >= NoLimit / 4 ? NoLimit : 4 * limit;

    /// <summary>A limit that a whole sketch passes, unless much of the <paramref name="kmers"/> are copies of each other.</summary>
    public ulong FirstLimit(int kmers)
    {
        double share = ((1.15 * options.SketchSize) + (5 * Math.Sqrt(options.SketchSize))) / kmers;
        // Either strand may give the small hash. Only whole hashes are cut off, never some positions of one.
        return share >= 0.5 ? NoLimit : (ulong)(share / 2 * (1L << KmerWord.HashBits)) << KmerWord.HashShift;
    }

    /// <summary>Takes upper-case letters: at least one k-mer, and no more than a <see cref="KmerWord"/> can number.</summary>
    public void Load(ReadOnlySpan<byte> letters)
    {
        int k = options.KmerLength;
        Count = letters.Length - k + 1;
        Span<byte> codes = _codes.Take(letters.Length);
        Span<ulong> words = _words.Take(Count);
        Bases.Encode(letters, codes);
        for (int first = 0; first < Count; first += BlockKmers)
        {
            int count = Math.Min(BlockKmers, Count - first);
            _kmers.Load(codes.Slice(first, count + k - 1));
            _kmers.HashAll(ItemBits, _forward.Take(count), _reverse.Take(count));
            Combine(_forward.Keep(count), _reverse.Keep(count), first, words.Slice(first, count));
        }

        HasAmbiguousBases = false;
        for (int at = 0; codes[at..].IndexOf(Bases.Ambiguous) is >= 0 and int offset;)
        {
            int start = at + offset, length = codes[start..].IndexOfAnyExcept(Bases.Ambiguous);
            at = length < 0 ? codes.Length : start + length;
            words[Math.Max(0, start - k + 1)..Math.Min(at, Count)].Fill(KmerWord.None);
            HasAmbiguousBases = true;
        }
    }

    /// <summary>The k-mers of a range that lie below a limit, by position. They last until the next call.</summary>
    public Span<KmerWord> Below(ulong limit, int from, int to)
    {
        Span<ulong> words = _words.Keep(Count)[from..to], passed = _passed.Take(words.Length);
        ref long first = ref MemoryMarshal.GetReference(MemoryMarshal.Cast<ulong, long>(words));
        var limits = Vector256.Create((long)limit);
        int count = 0;
        for (int block = 0; block < words.Length; block += 64)
        {
            ulong below = 0;
            for (int i = 60; i >= 0; i -= 4)
            {
                Vector256<long> four = Vector256.LoadUnsafe(ref first, (nuint)(block + i));
                below = (below << 4) | Vector256.LessThan(four, limits).ExtractMostSignificantBits();
            }
            if (words.Length - block < 64)
                below &= (1ul << (words.Length - block)) - 1;
            for (; below != 0; below &= below - 1)
                passed[count++] = words[block + BitOperations.TrailingZeroCount(below)];
        }
        return MemoryMarshal.Cast<ulong, KmerWord>(passed[..count]);
    }

    /// <summary>A sorted copy of what <see cref="Below"/> gave for <paramref name="limit"/>. It lasts until the next call.</summary>
    public Span<KmerWord> Sort(ReadOnlySpan<KmerWord> passed, ulong limit)
    {
        Span<ulong> words = _sorted.Take(passed.Length);
        MemoryMarshal.Cast<KmerWord, ulong>(passed).CopyTo(words);
        // Hashes are even, so their top bits leave next to nothing for the insertion sort.
        int topBits = 2 * Math.Clamp(int.Log2(words.Length), 7, 11);
        _sorter.Sort(words, BitOperations.Log2(limit) + 1 - topBits, topBits);
        for (int i = 1; i < words.Length; i++)
        {
            for (int at = i; at > 0 && words[at - 1] > words[at]; at--)
                (words[at - 1], words[at]) = (words[at], words[at - 1]);
        }
        return MemoryMarshal.Cast<ulong, KmerWord>(words);
    }

    /// <summary>The bottom-s sketch of the loaded stretch, by hash. Of a repeated k-mer it holds the first copy.</summary>
    public Span<KmerWord> Sketch()
    {
        for (ulong limit = FirstLimit(Count); ; limit = Widen(limit))
        {
            Span<KmerWord> words = Sort(Below(limit, 0, Count), limit);
            int distinct = 0;
            for (int i = 0; i < words.Length && distinct < options.SketchSize; i++)
            {
                if (distinct == 0 || words[i].Hash != words[distinct - 1].Hash)
                    words[distinct++] = words[i];
            }
            if (distinct == options.SketchSize || limit == NoLimit)
                return words[..distinct];
        }
    }

    /// <summary>The share of the loaded stretch's k-mers that are distinct. It sorts them all, so it costs more than a sketch.</summary>
    public double Complexity()
    {
        Span<KmerWord> words = Sort(Below(NoLimit, 0, Count), NoLimit);
        int distinct = 0;
        for (int i = 0; i < words.Length; i++)
            distinct += i == 0 || words[i].Hash != words[i - 1].Hash ? 1 : 0;
        return (double)distinct / Math.Max(1, words.Length);
    }

    // All three are scratch spans: the last vector overruns them.
    private static void Combine(ReadOnlySpan<ulong> forward, ReadOnlySpan<ulong> reverse, int firstPosition, Span<ulong> words)
    {
        ref ulong ahead = ref MemoryMarshal.GetReference(forward), behind = ref MemoryMarshal.GetReference(reverse);
        ref ulong to = ref MemoryMarshal.GetReference(words);
        var positions = (Vector256.Create((ulong)firstPosition) + Vector256<ulong>.Indices) << 1;
        for (nuint i = 0; i < (nuint)words.Length; i += 4, positions += Vector256.Create(4ul << 1))
        {
            Vector256<ulong> one = Vector256.LoadUnsafe(ref ahead, i), other = Vector256.LoadUnsafe(ref behind, i);
            var isReverse = Vector256.LessThan(other.AsInt64(), one.AsInt64()).AsUInt64();
            var hash = Vector256.ConditionalSelect(isReverse, other, one) >>> (ItemBits - KmerWord.HashBits);
            ((hash << KmerWord.HashShift) | positions | (isReverse >>> 63)).StoreUnsafe(ref to, i);
        }
    }
}
