namespace Blend.Indexing;

/// <summary>How many distinct seeds occur how often.</summary>
internal sealed class OccurrenceHistogram
{
    private readonly long[] _seedsByCount = new long[1024];
    private readonly List<int> _largeCounts = [];

    public long Distinct => _seedsByCount.Sum() + _largeCounts.Count;

    /// <summary>Counts the runs of equal keys in sorted words.</summary>
    public void AddRuns(ReadOnlySpan<ulong> words, int keyShift)
    {
        long[] seedsByCount = _seedsByCount;
        int run = 0;
        for (int i = 0; i < words.Length; i++)
        {
            // Free of branches on the common path, because run lengths are unpredictable.
            int ends = i + 1 == words.Length || (words[i] ^ words[i + 1]) >> keyShift != 0 ? 1 : 0;
            if (++run < seedsByCount.Length)
                seedsByCount[run] += ends;
            else if (ends != 0)
                _largeCounts.Add(run);
            run &= ends - 1;
        }
    }

    public void Add(OccurrenceHistogram other)
    {
        for (int count = 0; count < _seedsByCount.Length; count++)
            _seedsByCount[count] += other._seedsByCount[count];
        _largeCounts.AddRange(other._largeCounts);
    }

    /// <summary>The count of the most frequent seed that is left when the top fraction is set aside.</summary>
    public int CountBelowTop(double fraction)
    {
        long setAside = (long)(Distinct * fraction);
        if (setAside < _largeCounts.Count)
            return _largeCounts.OrderDescending().ElementAt((int)setAside);
        setAside -= _largeCounts.Count;
        int count = _seedsByCount.Length - 1;
        while (count > 0 && (setAside -= _seedsByCount[count]) >= 0)
            count--;
        return count;
    }
}
