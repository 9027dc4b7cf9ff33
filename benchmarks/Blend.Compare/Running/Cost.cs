using System.Globalization;

namespace Blend.Compare.Running;

/// <summary>What a run took: user plus system time over all threads, elapsed time, and the peak resident set.</summary>
internal readonly record struct Cost(double CpuSeconds, double WallSeconds, double PeakMegabytes)
{
    private const double ShortRunSeconds = 2;

    /// <summary>Runs a program. A short run is easily disturbed, so it is made three times and the median kept.</summary>
    public static Cost Measure(string program, IReadOnlyList<string> arguments, TimeSpan timeLimit)
    {
        Cost first = MeasureOnce(program, arguments, timeLimit);
        if (first.WallSeconds >= ShortRunSeconds)
            return first;

        Cost[] runs = [first, MeasureOnce(program, arguments, timeLimit), MeasureOnce(program, arguments, timeLimit)];
        double Median(Func<Cost, double> figure) => runs.Select(figure).Order().ElementAt(runs.Length / 2);
        return new(Median(run => run.CpuSeconds), Median(run => run.WallSeconds), Median(run => run.PeakMegabytes));
    }

    // Through GNU time, because Linux starts a child's peak memory at that of its parent, and this process is large.
    private static Cost MeasureOnce(string program, IReadOnlyList<string> arguments, TimeSpan timeLimit)
    {
        string record = Path.GetTempFileName();
        try
        {
            Programs.Run("time", ["-f", "%U %S %e %M", "-o", record, program, .. arguments], timeLimit, Stream.Null);
            double[] figures =
                [.. File.ReadAllText(record).Split(' ').Select(text => double.Parse(text, CultureInfo.InvariantCulture))];
            return figures is [var user, var system, var elapsed, var peakKilobytes]
                ? new(user + system, elapsed, peakKilobytes / 1024)
                : throw new CompareException("the time on the PATH is not GNU time");
        }
        finally
        {
            File.Delete(record);
        }
    }
}
