namespace Blend.Pipeline;

/// <summary>Checks each piece of a large file just before its first use, so that opening the file need not read it. Thread-safe.</summary>
/// <param name="count">The number of pieces.</param>
/// <param name="check">Throws if a piece is damaged. Two threads may run it on one piece.</param>
internal sealed class DeferredChecks(int count, Action<int> check)
{
    private readonly byte[] _passed = new byte[count];
    private int _passedCount;

    public bool ArePending => _passedCount < _passed.Length;

    public void Ensure(int piece)
    {
        if (_passed[piece] != 0)
            return;
        check(piece);
        if (Interlocked.Exchange(ref _passed[piece], 1) == 0)
            Interlocked.Increment(ref _passedCount);
    }

    public void EnsureAll(int threads) => ParallelWork.For(threads, _passed.Length, () => Ensure);
}
