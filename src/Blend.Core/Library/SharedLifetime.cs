namespace Blend;

/// <summary>Keeps native memory alive while any thread is using it, so that disposal can never crash a call under way.</summary>
internal sealed class SharedLifetime(object owner, Action release)
{
    // One for the owner, plus one for each call under way.
    private int _users = 1;
    private int _isDisposed;

    /// <summary>Holds the memory until the result is disposed of.</summary>
    public Use Enter()
    {
        int users;
        do
        {
            users = Volatile.Read(ref _users);
            ObjectDisposedException.ThrowIf(users == 0 || _isDisposed != 0, owner);
        }
        while (Interlocked.CompareExchange(ref _users, users + 1, users) != users);
        return new Use(this);
    }

    /// <summary>Gives up the owner's hold. A second call does nothing.</summary>
    public void End()
    {
        if (Interlocked.Exchange(ref _isDisposed, 1) == 0)
            Leave();
    }

    private void Leave()
    {
        if (Interlocked.Decrement(ref _users) == 0)
            release();
    }

    internal readonly struct Use(SharedLifetime lifetime) : IDisposable
    {
        public void Dispose() => lifetime.Leave();
    }
}
