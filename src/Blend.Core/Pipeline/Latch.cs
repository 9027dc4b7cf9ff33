namespace Blend.Pipeline;

/// <summary>Holds threads back until another opens it. Unlike .NET's events, it neither spins nor needs to be disposed of.</summary>
internal sealed class Latch
{
    private readonly object _gate = new();
    private volatile bool _isOpen;

    public void Open()
    {
        lock (_gate)
        {
            _isOpen = true;
            Monitor.PulseAll(_gate);
        }
    }

    /// <summary>Only while no thread waits.</summary>
    public void Close() => _isOpen = false;

    public void Await()
    {
        if (_isOpen)
            return;
        lock (_gate)
        {
            while (!_isOpen)
                SerialClock.Wait(_gate);
        }
    }
}
