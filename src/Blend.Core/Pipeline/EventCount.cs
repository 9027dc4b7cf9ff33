namespace Blend.Pipeline;

/// <summary>A rising count that threads can wait for. Unlike .NET's events, it neither spins nor needs to be disposed of.</summary>
internal sealed class EventCount
{
    private readonly object _gate = new();
    private long _count;
    private bool _stopped;

    public bool HasReached(long count) => Volatile.Read(ref _count) >= count;

    /// <summary>False once the count is stopped.</summary>
    public bool Await(long count)
    {
        lock (_gate)
        {
            while (_count < count && !_stopped)
                SerialClock.Wait(_gate);
            return !_stopped;
        }
    }

    public void Advance()
    {
        lock (_gate)
        {
            _count++;
            Monitor.PulseAll(_gate);
        }
    }

    public void Stop()
    {
        lock (_gate)
        {
            _stopped = true;
            Monitor.PulseAll(_gate);
        }
    }
}
