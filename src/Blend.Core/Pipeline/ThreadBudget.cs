namespace Blend.Pipeline;

/// <summary>A run's threads. A worker with a long query borrows those that have nothing to do.</summary>
internal sealed class ThreadBudget(int threads)
{
    private int _idle = threads;

    /// <summary>Counts the calling thread as busy until the loan is disposed of.</summary>
    public Loan Occupy()
    {
        Interlocked.Decrement(ref _idle);
        return new Loan(this, 1);
    }

    /// <summary>Takes idle threads, as far as there is work for them beside the caller's.</summary>
    public Loan Borrow(int tasks)
    {
        while (true)
        {
            int idle = _idle, taken = Math.Max(0, Math.Min(idle, tasks - 1));
            if (Interlocked.CompareExchange(ref _idle, idle - taken, idle) == idle)
                return new Loan(this, taken);
        }
    }

    internal readonly struct Loan(ThreadBudget budget, int taken) : IDisposable
    {
        /// <summary>The borrowed threads and the caller's.</summary>
        public int Threads => taken + 1;

        public void Dispose() => Interlocked.Add(ref budget._idle, taken);
    }
}
