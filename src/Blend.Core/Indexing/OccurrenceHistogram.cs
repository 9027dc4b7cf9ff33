namespace Blend.Indexing;

/// <summary>How many distinct seeds occur how often.</summary>
internal sealed class OccurrenceHistogram
{
    private readonly long[] _seedsByCount = new long[1024];
    private readonly Dictionary<int, long> _seedsByLargeCount = [];

    public long Distinct => _seedsByCount.Sum() + _seedsByLargeCount.Values.Sum();

    /// <summary>Counts the runs of equal keys in sorted words. <paramref name="keyShift"/> is 1 or more.</summary>
    public void AddRuns(ReadOnlySpan<ulong> words, int keyShift)
    {
        long[] seedsByCount = _seedsByCount;
        int run = 0;
        for (int i = 1; i < words.Length; i++)
        {
            // Free of branches on the common path, because run lengths are unpredictable.
            int ends = (int)((0 - ((words[i - 1] ^ words[i]) >> keyShift)) >> 63);
            if (++run < seedsByCount.Length)
                seedsByCount[run] += ends;
            else if (ends != 0)
                Add(run, 1);
            run &= ends - 1;
        }
        if (!words.IsEmpty)
            Add(run + 1, 1);
    }

    public void Add(int count, long seeds)
    {
        if (count < _seedsByCount.Length)
            _seedsByCount[count] += seeds;
        else
            _seedsByLargeCount[count] = _seedsByLargeCount.GetValueOrDefault(count) + seeds;
    }

    public void Add(OccurrenceHistogram other)
    {
        for (int count = 0; count < other._seedsByCount.Length; count++)
            Add(count, other._seedsByCount[count]);
        foreach ((int count, long seeds) in other._seedsByLargeCount)
            Add(count, seeds);
    }

    /// <summary>Each count that occurs and the number of seeds that have it, the highest count first.</summary>
    public IEnumerable<(int Count, long Seeds)> Descending()
    {
        int[] largeCounts = [.. _seedsByLargeCount.Keys];
        Array.Sort(largeCounts);
        for (int i = largeCounts.Length - 1; i >= 0; i--)
            yield return (largeCounts[i], _seedsByLargeCount[largeCounts[i]]);
        for (int count = _seedsByCount.Length - 1; count > 0; count--)
        {
            if (_seedsByCount[count] > 0)
                yield return (count, _seedsByCount[count]);
        }
    }

    /// <summary>The count of the most frequent seed that is left when the top fraction is set aside.</summary>
    public int CountBelowTop(double fraction)
    {
        long setAside = (long)(Distinct * fraction);
        foreach ((int count, long seeds) in Descending())
        {
            if ((setAside -= seeds) < 0)
                return count;
        }
        return 0;
    }
}
