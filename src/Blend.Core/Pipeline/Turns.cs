namespace Blend.Pipeline;

/// <summary>Lets threads through one at a time, in the order of their numbers, which count from 0.</summary>
internal sealed class Turns
{
    private readonly object _gate = new();
    private long _due;
    private bool _stopped;

    public bool IsDue(long number) => _due == number;

    /// <summary>False if the turn will never come.</summary>
    public bool Await(long number)
    {
        lock (_gate)
        {
            while (_due != number && !_stopped)
                Monitor.Wait(_gate);
            return !_stopped;
        }
    }

    public void Pass()
    {
        lock (_gate)
        {
            _due++;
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
