using System.Diagnostics;

namespace Blend.Compare.Running;

/// <summary>User plus system time over all threads and child processes, and elapsed time.</summary>
internal readonly record struct Seconds(double Cpu, double Wall);

/// <summary>What a run took in all, what it took until its index was built, and its peak resident set.</summary>
internal readonly record struct Cost(Seconds Total, Seconds Indexing, double PeakMegabytes)
{
    private const double ShortRunSeconds = 2;

    public Seconds AfterIndexing() => new(Total.Cpu - Indexing.Cpu, Total.Wall - Indexing.Wall);

    /// <summary>A short run is easily disturbed, so it is made three times, and the one with the middle CPU time is kept.</summary>
    public static Cost MeasureSteadily(IReadOnlyList<string> command, int threads, TimeSpan timeLimit)
    {
        Cost first = Measure(command, threads, timeLimit);
        if (first.Total.Wall >= ShortRunSeconds)
            return first;
        Cost[] runs = [first, Measure(command, threads, timeLimit), Measure(command, threads, timeLimit)];
        return runs.OrderBy(run => run.Total.Cpu).ElementAt(1);
    }

    /// <summary>Through GNU time, since Linux starts a child's peak memory at its parent's, and this process is large.</summary>
    public static Cost Measure(IReadOnlyList<string> command, int threads, TimeSpan timeLimit)
    {
        // minimap2 may need nearly all of the machine's memory.
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);

        string record = Path.GetTempFileName();
        try
        {
            Seconds? indexing = null;
            var clock = Stopwatch.StartNew();
            Programs.Run("time", ["-f", "%U %S %e %M", "-o", record, .. command], timeLimit, (process, line) =>
            {
                // Sampled at every line, so that the sample that counts is not delayed by compiling this code.
                var now = new Seconds(IndexingTime.CpuSoFar($"{process}"), clock.Elapsed.TotalSeconds);
                indexing ??= IndexingTime.From(line, now, threads);
            });
            double[] figures = [.. File.ReadAllText(record).Split(' ').Select(Numbers.Parse)];
            return figures is [var user, var system, var elapsed, var peakKilobytes]
                ? new(new(user + system, elapsed), indexing ?? default, peakKilobytes / 1024)
                : throw new CompareException("the time on the PATH is not GNU time");
        }
        finally
        {
            File.Delete(record);
        }
    }
}
