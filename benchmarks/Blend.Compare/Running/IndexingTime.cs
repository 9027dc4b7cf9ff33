using System.Text.RegularExpressions;

namespace Blend.Compare.Running;

/// <summary>Learns from a running program's log how long it took to build its index.</summary>
internal static partial class IndexingTime
{
    // Linux gives a process's times in hundredths of a second, in the 12th and 13th fields after its name.
    private const double TicksPerSecond = 100;
    private const int UserTimeField = 11;

    /// <summary>The time so far if this line says that the index is ready, and otherwise null.</summary>
    /// <param name="line">A line of Blend's log or minimap2's.</param>
    /// <param name="now">The program's time, as sampled when the line arrived.</param>
    /// <param name="threads">How many it runs.</param>
    public static Seconds? From(string line, Seconds now, int threads)
    {
        if (PeerLine().Match(line) is { Success: true, Groups: [_, var elapsed, var busyCores] })
            return new(Numbers.Parse(elapsed.Value) * Numbers.Parse(busyCores.Value), Numbers.Parse(elapsed.Value));
        if (BlendLine().Match(line) is not { Success: true, Groups: [_, var written] })
            return null;

        // Blend logs only the elapsed time. Whatever it may have done before the sample was taken counts as mapping.
        double delay = Math.Max(0, now.Wall - Numbers.Parse(written.Value));
        return new(Math.Max(0, now.Cpu - (delay * threads)), Numbers.Parse(written.Value));
    }

    /// <summary>The CPU seconds of a process and its living descendants, or 0 if it has ended.</summary>
    public static double CpuSoFar(string process)
    {
        try
        {
            string[] fields = File.ReadAllText($"/proc/{process}/stat").Split(") ")[^1].Split(' ');
            string[] children = File.ReadAllText($"/proc/{process}/task/{process}/children").Split(' ')[..^1];
            return (fields.Skip(UserTimeField).Take(2).Sum(Numbers.Parse) / TicksPerSecond) + children.Sum(CpuSoFar);
        }
        catch (IOException)
        {
            return 0;
        }
    }

    [GeneratedRegex(@"^\[M::mm_idx_stat::([0-9.]+)\*([0-9.]+)\]")]
    private static partial Regex PeerLine();

    [GeneratedRegex(@"^\[blend ([0-9.]+)s\] indexed ")]
    private static partial Regex BlendLine();
}
