namespace Blend.Sketches.Identity;

/// <summary>What the workers count for the closing lines of the log.</summary>
internal sealed class SearchCounters
{
    private long _segments, _scored, _capped;

    public long Segments => _segments;

    /// <summary>Candidates that reached the second stage.</summary>
    public long Scored => _scored;

    /// <summary>Segments that might have a better place than those that a cap on the work let them see.</summary>
    public long Capped => _capped;

    public void AddSegment(int scored, bool isCapped)
    {
        Interlocked.Increment(ref _segments);
        Interlocked.Add(ref _scored, scored);
        if (isCapped)
            Interlocked.Increment(ref _capped);
    }
}
