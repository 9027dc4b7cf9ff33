using System.Numerics;
using Blend.Hits;
using Blend.Indexing;
using Blend.Seeding;

namespace Blend.ShortReads;

/// <summary>
/// A short read's seeds, of which the rare ones are used first. A set of seeds is a word with a bit for each, in read order.
/// A place that lacks several seeds which lie apart differs from the read in at least as many bases, and the search rests on that.
/// </summary>
internal sealed class ReadSeeds(SeedOptions options, Reference reference)
{
    public const int IndexBits = 6, Most = 1 << IndexBits;

    private readonly Sketcher _sketcher = new(options);
    private readonly Seed[] _seeds = new Seed[Most];
    private readonly PostingRange[] _found = new PostingRange[Most];

    // For each seed, the later ones that one difference is unlikely to take along with it.
    private readonly ulong[] _beyond = new ulong[Most];
    private int _count;

    /// <summary>The seeds whose occurrences all get a vote. One that occurs nowhere counts too, as every place lacks it.</summary>
    public ulong Used { get; private set; }

    public ulong Unused => Below(_count) & ~Used;

    /// <summary>The bases under seeds that are over the repeat cut-off.</summary>
    public int RepeatLength { get; private set; }

    public ref readonly Seed this[int seed] => ref _seeds[seed];

    public PostingRange Occurrences(int seed) => _found[seed];

    public void Load(ReadOnlySpan<byte> letters)
    {
        Span<Seed> sketched = _sketcher.Sketch(letters);
        (_count, Used, RepeatLength) = (Math.Min(sketched.Length, Most), 0, 0);
        Span<Seed> seeds = _seeds.AsSpan(0, _count);
        if (!sketched.TryCopyTo(seeds))
        {
            for (int i = 0; i < Most; i++)
                seeds[i] = sketched[i * sketched.Length / Most];
        }
        reference.Index.Find(seeds, _found);

        // A difference beside a seed can remove it too, by making a new minimizer.
        int spacing = options.Window / 2;
        for (int i = 0, next = 0, repeatEnd = 0; i < seeds.Length; i++)
        {
            while (next < seeds.Length && seeds[next].Start < seeds[i].End + spacing)
                next++;
            _beyond[i] = ~Below(next);
            if (_found[i].Count > reference.CutOff)
                (RepeatLength, repeatEnd) = (RepeatLength + seeds[i].End - Math.Max(seeds[i].Start, repeatEnd), seeds[i].End);
        }
    }

    /// <summary>Uses every seed with at most so many occurrences. False if none is new.</summary>
    public bool UseAll(int mostOccurrences)
    {
        ulong before = Used;
        Used |= UpTo(mostOccurrences);
        return Used != before;
    }

    /// <summary>Uses, rarest first, only those that raise the count of <see cref="Differences"/>. False if none is new.</summary>
    public bool UseSpread(int mostOccurrences)
    {
        ulong before = Used;
        for (ulong left = UpTo(mostOccurrences) & ~Used; left != 0;)
        {
            int rarest = BitOperations.TrailingZeroCount(left);
            for (ulong others = left; others != 0; others &= others - 1)
            {
                int other = BitOperations.TrailingZeroCount(others);
                rarest = _found[other].Count < _found[rarest].Count ? other : rarest;
            }
            left &= ~(1ul << rarest);
            if (Differences(Used | (1ul << rarest)) > Differences(Used))
                Used |= 1ul << rarest;
        }
        return Used != before;
    }

    /// <summary>The fewest differences that can remove all of these seeds.</summary>
    public int Differences(ulong lacking)
    {
        int differences = 0;
        for (; lacking != 0; differences++)
            lacking &= _beyond[BitOperations.TrailingZeroCount(lacking)];
        return differences;
    }

    /// <summary>The seeds that lie wholly in the stretch of the read that a hit covers.</summary>
    public ulong Within(Hit hit)
    {
        int first = 0, end = _count;
        while (first < end && _seeds[first].Start < hit.QueryStart)
            first++;
        while (end > first && _seeds[end - 1].End > hit.QueryEnd)
            end--;
        return Below(end) & ~Below(first);
    }

    private static ulong Below(int count) => count == Most ? ulong.MaxValue : (1ul << count) - 1;

    private ulong UpTo(int mostOccurrences)
    {
        ulong chosen = 0;
        for (int i = 0; i < _count; i++)
            chosen |= (_found[i].Count <= mostOccurrences ? 1ul : 0) << i;
        return chosen;
    }
}
