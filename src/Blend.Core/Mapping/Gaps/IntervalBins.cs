using Blend.Hits;

namespace Blend.Mapping.Gaps;

/// <summary>
/// Finds the intervals of a query that lie near one, without looking at the others, of which a contig may have millions. Intervals are
/// numbered as they are added.
/// </summary>
internal sealed class IntervalBins
{
    // Bins have 65,536 bases, so most reads fit the first.
    private const int BinBits = 16;

    // For each bin, the intervals that touch it, and the first bin of each.
    private readonly List<List<(int Number, int FirstBin)>> _bins = [];
    private readonly List<int> _near = [];
    private int _count, _usedBins;

    public void Clear()
    {
        for (int bin = 0; bin < _usedBins; bin++)
            _bins[bin].Clear();
        _count = _usedBins = 0;
    }

    public void Add(Interval interval)
    {
        _usedBins = Math.Max(_usedBins, (interval.End >> BinBits) + 1);
        while (_bins.Count < _usedBins)
            _bins.Add([]);
        for (int bin = interval.Start >> BinBits; bin <= interval.End >> BinBits; bin++)
            _bins[bin].Add((_count, interval.Start >> BinBits));
        _count++;
    }

    /// <summary>The numbers of all that overlap an interval, once each, and of some that do not. They last until the next call.</summary>
    public List<int> Near(Interval interval)
    {
        _near.Clear();
        int first = interval.Start >> BinBits;
        for (int bin = first; bin <= Math.Min(_usedBins - 1, interval.End >> BinBits); bin++)
        {
            foreach ((int number, int firstBin) in _bins[bin])
            {
                if (bin == Math.Max(first, firstBin))
                    _near.Add(number);
            }
        }
        return _near;
    }
}
