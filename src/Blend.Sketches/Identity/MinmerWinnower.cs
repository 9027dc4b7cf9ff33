using System.Numerics;
using Blend.Platform;

namespace Blend.Sketches.Identity;

/// <summary>
/// Finds minmer intervals (Kille et al. 2023) by rolling a bottom-s sketch along a sequence. The k-mers that pass the
/// sampler are ranked by hash once, so a bit for each rank and a moving bound stand in for the paper's tree and heap. A draft is an
/// interval whose end may not be known yet. One instance serves one thread.
/// </summary>
internal sealed class MinmerWinnower(MinmerOptions options)
{
    private readonly KmerSampler _sampler = new(options);
    private readonly int _window = options.Window, _sketchSize = options.SketchSize;

    private int[] _rankAt = [];

    // By rank: the k-mer's latest copy, its open draft, and whether the window holds it.
    private KmerWord[] _latest = [];
    private int[] _draftOf = [];
    private ulong[] _present = [];

    // The sketch is the present ranks below the bound. While it is not full, the bound lies above all ranks.
    private int _ranks, _bound, _held;

    // If another k-mer leaves in the same step, the evicted one never left the sketch, and its interval goes on.
    private (int Rank, int Window) _lastEviction;

    private Scratch<Draft> _drafts;
    private int _draftCount;

    /// <summary>Intervals end at the edge of a range, so ranges are long enough to add few.</summary>
    public static int Stride(MinmerOptions options) => Math.Min(20 * options.SegmentLength, MinmerOptions.MaxSegmentLength);

    /// <summary>
    /// Appends the intervals of the windows that start in a range, ordered by start. A sequence that is shorter than a
    /// window counts as one window.
    /// </summary>
    public void Winnow(ReadOnlySpan<byte> letters, int from, int to, List<MinmerInterval> intervals)
    {
        int windows = Math.Min(to, Math.Max(1, letters.Length - options.SegmentLength + 1)) - from;
        if (windows <= 0 || letters.Length < options.KmerLength)
            return;
        _sampler.Load(letters.Slice(from, Math.Min(letters.Length - from, windows + options.SegmentLength - 1)));

        ulong firstLimit = _sampler.FirstLimit(Math.Min(_window, _sampler.Count)), limit = firstLimit;
        for (int at = 0, until = windows; at < windows;)
        {
            at = Roll(at, until, limit);
            foreach ((KmerWord kmer, int start, int end) in _drafts.Keep(_draftCount))
            {
                if (start < end)
                    intervals.Add(new MinmerInterval(kmer.Hash, from + kmer.Position, kmer.IsReverse, from + start, from + end));
            }
            // Low complexity or a run of N left too few distinct k-mers. A wider limit carries the sketch across.
            (limit, until) = at < until ? (KmerSampler.Widen(limit), Math.Min(windows, at + _window)) : (firstLimit, windows);
        }
    }

    // Returns the first window that it could not sketch from the k-mers below the limit, or else `until`.
    private int Roll(int first, int until, ulong limit)
    {
        ReadOnlySpan<KmerWord> kmers = _sampler.Below(limit, first, Math.Min(_sampler.Count, until + _window - 1));
        Reset(_sampler.Sort(kmers, limit));
        int least = limit == KmerSampler.NoLimit ? 0 : _sketchSize, entered = 0, window = first;
        for (; entered < kmers.Length && kmers[entered].Position < first + _window; entered++)
            Enter(kmers[entered], first);

        for (int left = 0; _held >= least; left++)
        {
            window = left < kmers.Length ? Math.Min(until, kmers[left].Position + 1) : until;
            for (; entered < kmers.Length && kmers[entered].Position < window + _window; entered++)
                Enter(kmers[entered], kmers[entered].Position - _window + 1);
            if (window == until)
                break;
            Leave(kmers[left], window);
        }
        foreach (ref Draft draft in _drafts.Keep(_draftCount))
            draft.End = Math.Min(draft.End, window);
        return window;
    }

    private void Reset(ReadOnlySpan<KmerWord> byHash)
    {
        if (_rankAt.Length < _sampler.Count)
            _rankAt = new int[2 * _sampler.Count];
        if (_latest.Length <= byHash.Length)
        {
            int capacity = (2 * byHash.Length) + 1;
            (_latest, _draftOf, _present) = (new KmerWord[capacity], new int[capacity], new ulong[(capacity / 64) + 1]);
        }
        _ranks = 0;
        for (int i = 0; i < byHash.Length; i++)
        {
            _ranks += i == 0 || byHash[i].Hash != byHash[i - 1].Hash ? 1 : 0;
            _rankAt[byHash[i].Position] = _ranks - 1;
        }
        _present.AsSpan(0, (_ranks / 64) + 1).Clear();
        (_bound, _held, _draftCount, _lastEviction) = (_ranks, 0, 0, (-1, -1));
        // A k-mer opens at most one interval as it enters, and one as it leaves.
        _drafts.Take(2 * byHash.Length);
    }

    private void Enter(KmerWord kmer, int window)
    {
        int rank = _rankAt[kmer.Position];
        _latest[rank] = kmer;
        bool isNew = (_present[rank >> 6] & (1ul << rank)) == 0;
        _present[rank >> 6] |= 1ul << rank;
        if (!isNew || rank >= _bound)
            return;
        Open(rank, window);
        if (_held < _sketchSize)
        {
            _held++;
            return;
        }
        _bound = PresentBelow(_bound);
        DraftOf(_bound).End = window;
        _lastEviction = (_bound, window);
    }

    private void Leave(KmerWord kmer, int window)
    {
        int rank = _rankAt[kmer.Position];
        bool wasLastCopy = _latest[rank] == kmer;
        if (wasLastCopy)
            _present[rank >> 6] &= ~(1ul << rank);
        if (rank >= _bound || (!wasLastCopy && DraftOf(rank).Kmer != kmer))
            return;
        DraftOf(rank).End = window;

        // Going on with the latest copy, not the next, keeps a tandem repeat from opening an interval at every unit.
        int successor = wasLastCopy ? PresentFrom(_bound) : rank;
        if (successor >= _ranks)
            _held--;
        else if (wasLastCopy && _lastEviction == (successor, window) && DraftOf(successor).Kmer.Position >= window)
            DraftOf(successor).End = int.MaxValue;
        else
            Open(successor, window);
        _bound = Math.Clamp(successor + 1, _bound, _ranks);
    }

    private ref Draft DraftOf(int rank) => ref _drafts.Keep(_draftCount)[_draftOf[rank]];

    private void Open(int rank, int window)
    {
        _draftOf[rank] = _draftCount++;
        DraftOf(rank) = new Draft(_latest[rank], window, int.MaxValue);
    }

    // The largest present rank below this one. There must be one.
    private int PresentBelow(int rank)
    {
        int word = rank >> 6;
        ulong bits = _present[word] & ((1ul << rank) - 1);
        while (bits == 0)
            bits = _present[--word];
        return (64 * word) + BitOperations.Log2(bits);
    }

    // The smallest present rank from this one up, or at least the number of ranks.
    private int PresentFrom(int rank)
    {
        int word = rank >> 6;
        ulong bits = _present[word] & (ulong.MaxValue << rank);
        while (bits == 0 && word < _ranks >> 6)
            bits = _present[++word];
        return (64 * word) + BitOperations.TrailingZeroCount(bits);
    }

    private record struct Draft(KmerWord Kmer, int Start, int End);
}
