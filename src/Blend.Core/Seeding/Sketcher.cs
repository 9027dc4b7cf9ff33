using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Blend.Platform;
using Blend.Sequences;

namespace Blend.Seeding;

/// <summary>Turns sequences into seeds. One instance serves one thread.</summary>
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
            var placement = compress
                ? new Placement(runStarts[at..], first, from, to)
                : new Placement([], first + at, from, to);
            if (options.PicksItemsFirst)
                SketchPickedItems(codes.Slice(at, length), placement);
            else
                SketchEveryItem(codes.Slice(at, length), placement);
            int ambiguous = codes[(at + length)..].IndexOfAnyExcept(Bases.Ambiguous);
            at = ambiguous < 0 ? codes.Length : at + length + ambiguous;
        }
    }

    // BLEND-S, and plain minimizers.
    private void SketchPickedItems(ReadOnlySpan<byte> codes, Placement placement)
    {
        int k = options.ItemLength, others = options.Neighbors - 1;
        if (codes.Length < k)
            return;
        Span<ushort> keys = _keys.Take(codes.Length - k + 1);
        _orderKeys.OfKmers(codes, k, keys);
        Span<int> picked = _winnower.Pick(keys, options.Window);

        Span<ulong> forward = _forward.Take(picked.Length), reverse = _reverse.Take(picked.Length);
        _kmers.Load(codes);
        _kmers.Read(picked, forward, reverse);
        ItemHash.Apply(forward, _itemBits);
        ItemHash.Apply(reverse, _itemBits);
        SimHash.Slide(forward, options.Neighbors);
        SimHash.Slide(reverse, options.Neighbors);

        Span<Seed> seeds = _seeds.Keep(_seedCount + picked.Length);
        (int count, ulong mask) = (_seedCount, _hashMask);
        for (int i = 0; i + others < picked.Length; i++)
            count += placement.Place(forward[i] & mask, reverse[i] & mask, picked[i], picked[i + others] + k, ref seeds[count]);
        _seedCount = count;
    }

    // BLEND-I.
    private void SketchEveryItem(ReadOnlySpan<byte> codes, Placement placement)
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
            KeepMinimizers<uint>(narrowForward[..seeds], narrowReverse[..seeds], placement);
            return;
        }
        _kmers.HashAll(_itemBits, forward, reverse);
        SimHash.Slide(forward, options.Neighbors);
        SimHash.Slide(reverse, options.Neighbors);
        KeepMinimizers<ulong>(forward[..seeds], reverse[..seeds], placement);
    }

    private void KeepMinimizers<TWord>(ReadOnlySpan<TWord> forward, ReadOnlySpan<TWord> reverse, Placement placement)
        where TWord : unmanaged, IBinaryInteger<TWord>
    {
        TWord mask = TWord.CreateTruncating(_hashMask);
        Span<ushort> keys = _keys.Take(forward.Length);
        OrderKeys.OfSeeds(forward, reverse, mask, keys);
        Span<int> picked = _winnower.Pick(keys, options.Window);

        Span<Seed> seeds = _seeds.Keep(_seedCount + picked.Length);
        (int count, int seedLength) = (_seedCount, options.LongestSeed);
        foreach (int at in picked)
        {
            ulong ahead = ulong.CreateTruncating(forward[at] & mask), behind = ulong.CreateTruncating(reverse[at] & mask);
            count += placement.Place(ahead, behind, at, at + seedLength, ref seeds[count]);
        }
        _seedCount = count;
    }

    /// <summary>Takes positions in an unambiguous, perhaps compressed, stretch back to the whole sequence.</summary>
    private readonly ref struct Placement(ReadOnlySpan<int> runStarts, int origin, int from, int to)
    {
        private readonly ReadOnlySpan<int> _runStarts = runStarts;

        /// <summary>Writes a seed and returns 1 if it counts: it starts in the block, and has a strand.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Place(ulong forward, ulong reverse, int start, int end, ref Seed seed)
        {
            if (!_runStarts.IsEmpty)
                (start, end) = (_runStarts[start], _runStarts[end]);
            int span = end - start;
            start += origin;
            bool isReverse = reverse < forward;
            // Arithmetic, because the strand is a coin toss that a branch would mispredict.
            ulong hash = forward ^ ((forward ^ reverse) & (ulong)-(long)(isReverse ? 1 : 0));
            seed = new Seed(hash, start, (ushort)span, isReverse);
            return forward != reverse && start >= from && start < to && span <= Seed.MaxSpan ? 1 : 0;
        }
    }
}
