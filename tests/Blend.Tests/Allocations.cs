namespace Blend.Tests;

internal static class Allocations
{
    /// <summary>
    /// The bytes that some work allocates once it is warm. It is the least of several rounds, because a collection that another
    /// test sets off can add to this thread's count.
    /// </summary>
    public static long OnceWarm(Action work) => Enumerable.Range(0, 5).Min(_ => Of(work));

    public static long Of(Action work)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        work();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
