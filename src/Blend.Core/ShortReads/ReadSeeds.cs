using System.Numerics;
using Blend.Hits;
using Blend.Indexing;
using Blend.Seeding;

namespace Blend.ShortReads;

/// <summary>
/// A short read's seeds, and which of them the search has used so far. A set of seeds is a word with a bit for each, in read order.
/// </summary>
/// <remarks>
/// The search rests on counting: a place that lacks several seeds which lie apart on the read differs from it in at least as many
/// bases. Seeds that overlap add nothing to that count, and each look-up misses the cache twice. So at first only a sample is looked
/// up, the most seeds that lie apart, which is about five of a 150-base read's 24. The others wait until the sample proves too little.
/// </remarks>
internal sealed class ReadSeeds(SeedOptions options, Reference reference)
{
    public const int IndexBits = 6, Most = 1 << IndexBits;

    private readonly Sketcher _sketcher = new(options);
    private readonly Seed[] _seeds = new Seed[Most], _asked = new Seed[2 * Most];
    private readonly PostingRange[] _found = new PostingRange[Most], _answers = new PostingRange[2 * Most];

    // For each seed, the later ones that one difference is unlikely to take along with it.
    private readonly ulong[] _beyond = new ulong[Most];
    private int _count;

    // The seeds that have been looked up.
    private ulong _known;

    /// <summary>The seeds whose occurrences all get a vote. One that occurs nowhere counts too, as every place lacks it.</summary>
    public ulong Used { get; private set; }

    public ulong Unused => Below(_count) & ~Used;

    /// <summary>Whether every seed has been looked up.</summary>
    public bool AreAllKnown => Unknown == 0;

    /// <summary>Whether a seed that has been looked up was left unused for its occurrences.</summary>
    public bool HasUnusedRepeats => (_known & ~Used) != 0;

    /// <summary>The bases under those known seeds that are over the repeat cut-off.</summary>
    public int RepeatLength
    {
        get
        {
            int length = 0, end = 0;
            for (ulong left = _known & ~UpTo(reference.CutOff); left != 0; left &= left - 1)
            {
                ref readonly Seed seed = ref _seeds[BitOperations.TrailingZeroCount(left)];
                length += seed.End - Math.Max(seed.Start, end);
                end = seed.End;
            }
            return length;
        }
    }

    private ulong Unknown => Below(_count) & ~_known;

    public ref readonly Seed this[int seed] => ref _seeds[seed];

    public PostingRange Occurrences(int seed) => _found[seed];

    /// <summary>Sketches a read. If it has more seeds than a word has bits, they are thinned evenly.</summary>
    public void Load(ReadOnlySpan<byte> letters)
    {
        Span<Seed> sketched = _sketcher.Sketch(letters);
        _count = Math.Min(sketched.Length, Most);
        Used = 0;
        _known = 0;
        Span<Seed> seeds = _seeds.AsSpan(0, _count);
        if (!sketched.TryCopyTo(seeds))
        {
            for (int i = 0; i < Most; i++)
                seeds[i] = sketched[i * sketched.Length / Most];
        }

        // A difference beside a seed can remove it too, by making a new minimizer.
        int spacing = options.Window / 2;
        for (int i = 0, next = 0; i < seeds.Length; i++)
        {
            while (next < seeds.Length && seeds[next].Start < seeds[i].End + spacing)
                next++;
            _beyond[i] = ~Below(next);
        }
    }

    /// <summary>Finds the sample in the index, and the mate's with it, so that their cache misses overlap.</summary>
    public void LookUpSample(ReadSeeds? mate) => LookUp(Sample(), mate, mate?.Sample() ?? 0);

    /// <summary>The same for all the seeds that are not known yet.</summary>
    public void LookUpAll(ReadSeeds? mate) => LookUp(Unknown, mate, mate?.Unknown ?? 0);

    /// <summary>Whether a known seed has more than so many occurrences.</summary>
    public bool HasMoreThan(int occurrences) => UpTo(occurrences) != _known;

    /// <summary>Uses every known seed with at most so many occurrences. False if none is new.</summary>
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

    /// <summary>Each seed's occurrences, in read order, or a dot for one that is not used.</summary>
    public string Describe() =>
        string.Join(' ', Enumerable.Range(0, _count).Select(seed => ((Used >> seed) & 1) == 0 ? "." : $"{_found[seed].Count}"));

    private static ulong Below(int count) => count == Most ? ulong.MaxValue : (1ul << count) - 1;

    private ulong Sample()
    {
        ulong sample = 0;
        for (ulong left = Unknown; left != 0; left &= _beyond[BitOperations.TrailingZeroCount(left)])
            sample |= 1ul << BitOperations.TrailingZeroCount(left);
        return sample;
    }

    private void LookUp(ulong wanted, ReadSeeds? mate, ulong mateWanted)
    {
        int own = Ask(wanted, _asked), count = own + (mate?.Ask(mateWanted, _asked.AsSpan(own)) ?? 0);
        if (count == 0)
            return;
        reference.Index.Find(_asked.AsSpan(0, count), _answers);
        Learn(wanted, _answers);
        mate?.Learn(mateWanted, _answers.AsSpan(own));
    }

    private int Ask(ulong wanted, Span<Seed> asked)
    {
        int count = 0;
        for (; wanted != 0; wanted &= wanted - 1)
            asked[count++] = _seeds[BitOperations.TrailingZeroCount(wanted)];
        return count;
    }

    private void Learn(ulong wanted, ReadOnlySpan<PostingRange> answers)
    {
        _known |= wanted;
        for (int count = 0; wanted != 0; wanted &= wanted - 1)
            _found[BitOperations.TrailingZeroCount(wanted)] = answers[count++];
    }

    private ulong UpTo(int mostOccurrences)
    {
        ulong chosen = 0;
        for (ulong left = _known; left != 0; left &= left - 1)
        {
            int seed = BitOperations.TrailingZeroCount(left);
            chosen |= (_found[seed].Count <= mostOccurrences ? 1ul : 0) << seed;
        }
        return chosen;
    }
}
