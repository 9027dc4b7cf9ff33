using System.Runtime.ExceptionServices;

namespace Blend.Pipeline;

/// <summary>Runs work on dedicated threads. The thread pool would spin between tasks and ignore the thread count.</summary>
internal static class ParallelWork
{
    /// <summary>
    /// Hands each index below <paramref name="count"/> to one of at most <paramref name="threads"/> workers, of which the
    /// caller is one. The first exception stops them all and is rethrown as it was.
    /// </summary>
    public static void For(int threads, int count, Func<Action<int>> newWorker)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1);
        if (count <= 0)
            return;

        long next = 0;
        ExceptionDispatchInfo? first = null;
        OnThreads(Math.Min(threads, count), Work, Fail);
        first?.Throw();

        void Work()
        {
            Action<int> worker = newWorker();
            for (long index; (index = Interlocked.Increment(ref next) - 1) < count;)
                worker((int)index);
        }

        void Fail(Exception fault)
        {
            Interlocked.CompareExchange(ref first, ExceptionDispatchInfo.Capture(fault), null);
            Interlocked.Exchange(ref next, count);
        }
    }

    /// <summary>
    /// Runs <paramref name="work"/> once on each thread and waits for all. Every exception goes to <paramref name="fail"/>,
    /// which must make the other threads return.
    /// </summary>
    public static void OnThreads(int threads, Action work, Action<Exception> fail)
    {
        var started = new List<Thread>();
        try
        {
            while (started.Count < threads - 1)
            {
                var thread = new Thread(Guarded) { IsBackground = true, Name = "blend worker" };
                thread.Start();
                started.Add(thread);
            }
        }
        catch (Exception fault) when (fault is OutOfMemoryException or ThreadStartException)
        {
            fail(new BlendException($"the system allowed only {started.Count + 1} of {threads} threads", fault));
        }
        Guarded();
        foreach (Thread thread in started)
            thread.Join();

        void Guarded()
        {
            try
            {
                using SerialClock.Scope shared = SerialClock.Enter(SerialStage.None);
                work();
            }
            catch (Exception fault)
            {
                fail(fault);
            }
        }
    }
}
