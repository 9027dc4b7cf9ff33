namespace Blend.Pipeline;

/// <summary>Checks each piece of a large file just before its first use, so that opening the file need not read it. Thread-safe.</summary>
/// <param name="count">The number of pieces.</param>
/// <param name="check">Throws if a piece is damaged. Two threads may run it on one piece.</param>
internal sealed class DeferredChecks(int count, Action<int> check)
{
    // A bit for each piece, so that a genome's fit in the cache.
    private readonly ulong[] _passed = new ulong[(count + 63) / 64];
    private int _passedCount;

    public bool ArePending => _passedCount < count;

    public bool HasPassed(int piece) => ((_passed[piece / 64] >> piece) & 1) != 0;

    public void Ensure(int piece)
    {
        if (HasPassed(piece))
            return;
        check(piece);
        if (((Interlocked.Or(ref _passed[piece / 64], 1ul << piece) >> piece) & 1) == 0)
            Interlocked.Increment(ref _passedCount);
    }

    public void EnsureAll(int threads) => ParallelWork.For(threads, count, () => Ensure);
}
