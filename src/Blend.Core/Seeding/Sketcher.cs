using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Blend.Platform;
using Blend.Sequences;

namespace Blend.Seeding;

/// <summary>
/// Turns sequences into seeds. A seed is the SimHash of a few k-mers, its items: either overlapping ones, of which seeds the minimizers
/// are then kept (BLEND-I), or consecutive minimizers (BLEND-S). One instance serves one thread.
/// </summary>
internal sealed class Sketcher(SeedOptions options)
{
    private readonly PackedKmers _kmers = new(options.ItemLength);
    private readonly OrderKeys _orderKeys = new();
    private readonly Winnower _winnower = new();
    private readonly ulong _hashMask = ItemHash.Mask(options.Bits);

    // A narrower item hash would ignore some of the k-mer's bases.
    private readonly int _itemBits = Math.Max(options.Bits, 2 * options.ItemLength);

    // Blocks keep the working arrays in cache, and are long enough that their margins cost little.
    private readonly int _blockLength = Math.Max(2048, 16 * (options.LongestSeed + (2 * options.Window)));

    private Scratch<byte> _codes, _runs;
    private Scratch<int> _runStarts;
    private Scratch<ushort> _keys;
    private Scratch<ulong> _forward, _reverse;
    private Scratch<Seed> _seeds;
    private int _seedCount;

    /// <summary>The seeds of upper-case letters, ordered by start and by end. They last until the next call.</summary>
    public Span<Seed> Sketch(ReadOnlySpan<byte> letters) => Sketch(letters, 0, letters.Length);

    /// <summary>Those seeds of the whole sequence that start in a range, so that threads can share a chromosome.</summary>
    public Span<Seed> Sketch(ReadOnlySpan<byte> letters, int from, int to)
    {
        _seedCount = 0;
        while (from < to)
        {
            int end = to - from < _blockLength * 5 / 4 ? to : from + _blockLength;
            SketchBlock(letters, from, end);
            from = end;
        }
        return _seeds.Keep(_seedCount);
    }

    private void SketchBlock(ReadOnlySpan<byte> letters, int from, int to)
    {
        int before = options.Window, after = options.Window + options.LongestSeed;
        bool compress = options.CompressHomopolymers;
        int first = compress ? Homopolymers.SkipRuns(letters, from, before, -1) : Math.Max(0, from - before);
        int last = compress ? Homopolymers.SkipRuns(letters, to, after, 1) : to + Math.Min(after, letters.Length - to);
        Span<byte> codes = _codes.Take(last - first);
        Bases.Encode(letters[first..last], codes);

        Span<int> runStarts = [];
        if (compress)
        {
            Span<byte> runs = _runs.Take(codes.Length);
            runStarts = _runStarts.Take(codes.Length + 1);
            codes = runs[..Homopolymers.Compress(codes, runs, runStarts)];
        }

        // Everything restarts at an ambiguous base.
        for (int at = 0; at < codes.Length;)
        {
            int length = codes[at..].IndexOf(Bases.Ambiguous);
            length = length < 0 ? codes.Length - at : length;
            var place = compress
                ? new StretchPlace(runStarts[at..], first, from, to)
                : new StretchPlace([], first + at, from, to);
            if (options.PicksItemsFirst)
                SketchPickedItems(codes.Slice(at, length), place);
            else
                SketchEveryItem(codes.Slice(at, length), place);
            int ambiguous = codes[(at + length)..].IndexOfAnyExcept(Bases.Ambiguous);
            at = ambiguous < 0 ? codes.Length : at + length + ambiguous;
        }
    }

    // BLEND-S, and plain minimizers.
    private void SketchPickedItems(ReadOnlySpan<byte> codes, StretchPlace place)
    {
        int k = options.ItemLength, others = options.Neighbors - 1;
        if (codes.Length < k)
            return;
        Span<ushort> keys = _keys.Take(codes.Length - k + 1);
        _orderKeys.OfKmers(codes, k, keys);
        Span<int> picked = _winnower.Pick(keys, options.Window);
        (int first, int end) = place.Inside(picked[..Math.Max(0, picked.Length - others)]);
        if (first == end)
            return;
        picked = picked[first..(end + others)];

        Span<ulong> forward = _forward.Take(picked.Length), reverse = _reverse.Take(picked.Length);
        _kmers.Load(codes);
        _kmers.Read(picked, forward, reverse);
        ItemHash.Apply(forward, _itemBits);
        ItemHash.Apply(reverse, _itemBits);
        SimHash.Slide(forward, options.Neighbors);
        SimHash.Slide(reverse, options.Neighbors);

        Span<Seed> seeds = _seeds.Keep(_seedCount + picked.Length)[_seedCount..];
        (int count, int origin, ulong mask) = (0, place.Shift, _hashMask);
        for (int i = 0; i + others < picked.Length; i++)
            count += Put(forward[i] & mask, reverse[i] & mask, origin + picked[i], picked[i + others] + k - picked[i], ref seeds[count]);
        _seedCount += place.Expand(seeds[..count]);
    }

    // BLEND-I.
    private void SketchEveryItem(ReadOnlySpan<byte> codes, StretchPlace place)
    {
        int items = codes.Length - options.ItemLength + 1, seeds = codes.Length - options.LongestSeed + 1;
        if (seeds <= 0)
            return;
        _kmers.Load(codes);
        Span<ulong> forward = _forward.Take(items), reverse = _reverse.Take(items);
        if (_itemBits <= 32 && SimHash.IsBitwise(options.Neighbors))
        {
            Span<uint> narrowForward = MemoryMarshal.Cast<ulong, uint>(forward)[..items];
            Span<uint> narrowReverse = MemoryMarshal.Cast<ulong, uint>(reverse)[..items];
            _kmers.HashAll(_itemBits, narrowForward, narrowReverse);
            SimHash.SlideBitwise(narrowForward, options.Neighbors);
            SimHash.SlideBitwise(narrowReverse, options.Neighbors);
            KeepMinimizers<uint>(narrowForward[..seeds], narrowReverse[..seeds], place);
            return;
        }
        _kmers.HashAll(_itemBits, forward, reverse);
        SimHash.Slide(forward, options.Neighbors);
        SimHash.Slide(reverse, options.Neighbors);
        KeepMinimizers<ulong>(forward[..seeds], reverse[..seeds], place);
    }

    private void KeepMinimizers<TWord>(ReadOnlySpan<TWord> forward, ReadOnlySpan<TWord> reverse, StretchPlace place)
        where TWord : unmanaged, IBinaryInteger<TWord>
    {
        TWord mask = TWord.CreateTruncating(_hashMask);
        Span<ushort> keys = _keys.Take(forward.Length);
        OrderKeys.OfSeeds(forward, reverse, mask, keys);
        Span<int> picked = _winnower.Pick(keys, options.Window);
        (int first, int end) = place.Inside(picked);
        Span<Seed> seeds = _seeds.Keep(_seedCount + picked.Length)[_seedCount..];
        int count = PutAll(forward, reverse, mask, picked[first..end], place.Shift, options.LongestSeed, seeds);
        _seedCount += place.Expand(seeds[..count]);
    }

    // Apart from its caller and without bounds checks, so that all it needs stays in registers.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int PutAll<TWord>(ReadOnlySpan<TWord> forward, ReadOnlySpan<TWord> reverse, TWord mask, ReadOnlySpan<int> picked,
        int shift, int span, Span<Seed> seeds)
        where TWord : unmanaged, IBinaryInteger<TWord>
    {
        ref TWord ahead = ref MemoryMarshal.GetReference(forward), behind = ref MemoryMarshal.GetReference(reverse);
        ref Seed first = ref MemoryMarshal.GetReference(seeds);
        int count = 0;
        foreach (int at in picked)
        {
            TWord one = Unsafe.Add(ref ahead, (uint)at) & mask, other = Unsafe.Add(ref behind, (uint)at) & mask;
            ref Seed next = ref Unsafe.Add(ref first, (uint)count);
            count += Put(ulong.CreateTruncating(one), ulong.CreateTruncating(other), shift + at, span, ref next);
        }
        return count;
    }

    // Writes a seed, and returns 1 if it counts. One whose hash is the same on both strands does not, because it has no strand.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Put(ulong forward, ulong reverse, int start, int span, ref Seed seed)
    {
        bool isReverse = reverse < forward;
        // Arithmetic, because the strand is a coin toss that a branch would mispredict.
        seed = new Seed(forward ^ ((forward ^ reverse) & (ulong)-(long)(isReverse ? 1 : 0)), start, (ushort)span, isReverse);
        return forward != reverse ? 1 : 0;
    }
}
