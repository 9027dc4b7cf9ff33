using Blend.Chaining;
using Blend.Hits;
using Blend.Indexing;
using Blend.Pipeline;

namespace Blend.Mapping.Search;

/// <summary>
/// Finds all of a query's chains. A contig is chained stretch by stretch and the chains are joined, which keeps repeats
/// from far apart out of each other's way, bounds the working memory, and lets idle threads help.
/// One instance serves one thread.
/// </summary>
internal sealed class ChainFinder(SearchOptions options, Reference reference, ReadTrace trace, ThreadBudget threads, PairLedger? ledger)
{
    /// <summary>A query of more than twice this length is chained in stretches of it.</summary>
    public const int StretchLength = 100_000;

    // Only a read in a satellite has more chains, and joining them would take longer than finding them.
    private const int MostChainsKept = 200;

    private readonly StretchChainer _chainer = new(options, reference, trace, ledger);

    // Half the cost, because sparse seeds cover, and so score, only part of the flank that must pay for a long indel.
    private readonly ChainJoiner _joiner = new(options.Chains, StepScore.For(options.Seeds, options.Chains.GapCostScale / 2));
    private readonly ChainSet _intervalChains = new();
    private byte[] _letters = [];

    public SeedCoverage Coverage { get; } = new(options.Seeds);

    /// <summary>Fills the set. Returns the query bases under seeds that were too frequent to use.</summary>
    public int Find(ReadOnlySpan<byte> letters, ChainSet set, int sameTarget)
    {
        Find(letters, set, sameTarget, reference.CutOff);
        if (set.Chains.Count == 0 && Coverage.RepeatLength > 0 && options.Rescue.RetryCutOff > reference.CutOff)
            Find(letters, set, sameTarget, options.Rescue.RetryCutOff);
        return Coverage.RepeatLength;
    }

    /// <summary>Adds the chains of one interval to a set, which must then be joined.</summary>
    public void AddChains(ReadOnlySpan<byte> letters, Interval interval, ChainSet set)
    {
        FindUnjoined(letters, interval, _intervalChains, -1, reference.CutOff);
        set.AddRange(_intervalChains);
    }

    /// <summary>Joins chains across long indels and origins, and across the ends of the stretches in which they were found.</summary>
    public void Join(ChainSet set, bool isInStretches)
    {
        bool crossesOrigin = options.NeedsAlignment && reference.Catalog.HasCircular
            && Circles.LineUp(set, reference.Catalog, options.LongestIndel);
        if (isInStretches || crossesOrigin || (options.Chains.LongBandwidth > options.Chains.Bandwidth && options.MaxIntron == 0))
            _joiner.Join(set);
    }

    private static bool IsLong(int length) => length > 2 * StretchLength;

    private void Find(ReadOnlySpan<byte> letters, ChainSet set, int sameTarget, int cutOff)
    {
        FindUnjoined(letters, new Interval(0, letters.Length), set, sameTarget, cutOff);
        Join(set, IsLong(letters.Length));
    }

    private void FindUnjoined(ReadOnlySpan<byte> letters, Interval interval, ChainSet set, int sameTarget, int cutOff)
    {
        if (IsLong(interval.Length))
        {
            FindByStretches(letters, interval, set, sameTarget, cutOff);
            return;
        }
        _chainer.Find(letters, interval.Range, sameTarget, cutOff, set, Coverage);
        if (options.Shortcuts.DropsShadowedChains && set.Chains.Count > MostChainsKept)
            ShadowedChains.Remove(set, letters.Length, options.Selection);
    }

    private void FindByStretches(ReadOnlySpan<byte> letters, Interval interval, ChainSet set, int sameTarget, int cutOff)
    {
        // A copy, because a span cannot pass to another thread.
        if (_letters.Length < letters.Length)
            _letters = GC.AllocateUninitializedArray<byte>(letters.Length);
        letters.CopyTo(_letters);
        int length = letters.Length, next = interval.Start, workers = 0;
        set.Clear();
        Coverage.Clear();
        using ThreadBudget.Loan loan = threads.Borrow(interval.Length / StretchLength);
        OrderedPipeline.Run(loan.Threads, () => new Share(new SeedCoverage(options.Seeds)), Deal, NewWorker, stretch =>
        {
            set.AddRange(stretch.Set);
            Coverage.Append(stretch.Coverage);
        });

        bool Deal(Share stretch)
        {
            int from = next;
            next = interval.End - from < 2 * StretchLength ? interval.End : from + StretchLength;
            stretch.Range = from..next;
            return next > from;
        }

        Action<Share> NewWorker()
        {
            StretchChainer chainer = Interlocked.Increment(ref workers) == 1
                ? _chainer : new StretchChainer(options, reference, trace, ledger);
            return stretch =>
            {
                chainer.Find(_letters.AsSpan(0, length), stretch.Range, sameTarget, cutOff, stretch.Set, stretch.Coverage);
                if (!options.Shortcuts.DropsShadowedChains)
                    return;
                ShadowedChains.Remove(stretch.Set, length, options.Selection);
                AnchorThinning.Apply(stretch.Set, StretchLength);
            };
        }
    }

    private sealed record Share(SeedCoverage Coverage)
    {
        public ChainSet Set { get; } = new();

        public Range Range { get; set; }
    }
}
