using System.Diagnostics;
using Blend.Cli.Logging;
using Blend.Hits;
using Blend.Runs;
using static System.FormattableString;

namespace Blend.Cli.Map;

/// <summary>Watches a run from its own thread: shows progress, warns once if the data does not fit the preset, and sums up.</summary>
internal sealed class RunMonitor : IDisposable
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(250), PlainInterval = TimeSpan.FromSeconds(30);

    private readonly RunCounters _counters;
    private readonly RunLog _log;
    private readonly Preset _preset;
    private readonly MapOptions _options;
    private readonly int _threads;
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly object _lock = new();
    private TimeSpan _lastPlainLine;
    private bool _hasAdvised, _hasHinted, _isOver;

    public RunMonitor(RunCounters counters, RunLog log, Preset preset, MapOptions options, int threads)
    {
        (_counters, _log, _preset, _options, _threads) = (counters, log, preset, options, threads);
        // A timer would start threads later, and abort the process if memory had run out by then.
        new Thread(Watch) { IsBackground = true, Name = "blend monitor" }.Start();
    }

    public TimeSpan Elapsed => _clock.Elapsed;

    /// <summary>The progress after the queries have been worked on for some time.</summary>
    public static string Progress(QueryTally tally, double shareDone, TimeSpan time)
    {
        string line = Invariant($"{tally.Queries:N0} reads, {tally.Bases / 1e6 / time.TotalSeconds:F1} Mb/s");
        if (!(shareDone > 0))
            return line;
        var left = TimeSpan.FromSeconds(Math.Min(1e7, time.TotalSeconds * (1 - shareDone) / shareDone));
        return Invariant($"{line}, {100 * shareDone:F0} % done, {(int)left.TotalHours}:{left:mm\\:ss} left");
    }

    /// <summary>What to say of a long run that keeps its threads busy and leaves most cores alone, or null.</summary>
    public static string? ThreadHint(int threads, int cores, TimeSpan cpuTime, TimeSpan elapsed) =>
        elapsed >= PlainInterval && cores >= 2 * threads && cores >= threads + 4 && cpuTime >= 0.75 * threads * elapsed
            ? $"this run uses {threads} of {cores} cores; if the others are free, -t {cores} would be faster"
            : null;

    public void Summarize()
    {
        Dispose();
        Advise();
        QueryTally tally = _counters.Tally;
        if (PresetFit.OnTurnedAway(_counters.SumOf(ReadPath.TurnedAway).Reads, tally.Queries) is { } hint)
            _log.Write(hint);
        if (_counters.Capped > 0)
            _log.Write($"{_counters.Capped} reads lie in very deep or repetitive sequence; a cap on their anchors took effect");
        double percent = 100.0 * tally.WithHits / tally.Queries, cpuSeconds = Environment.CpuUsage.TotalTime.TotalSeconds;
        string reads = tally.Queries == 0 ? "" : Invariant($"{tally.Queries} reads, {percent:F1} % with hits; ");
        _log.Write(Invariant($"{reads}{Elapsed.TotalSeconds:F2} s, {cpuSeconds:F2} s of CPU, {PeakMemory() >> 20} MB at peak"));
    }

    public static long PeakMemory()
    {
        using var process = Process.GetCurrentProcess();
        return process.PeakWorkingSet64;
    }

    public void Dispose()
    {
        lock (_lock)
        {
            _isOver = true;
            Monitor.Pulse(_lock);
        }
        _log.ShowStatus("");
    }

    private void Watch()
    {
        try
        {
            lock (_lock)
            {
                for (TimeSpan pause = 4 * Tick; !_isOver && !Monitor.Wait(_lock, pause) && !_isOver; pause = Tick)
                    Look();
            }
        }
        catch (OutOfMemoryException)
        {
            // The run goes on unwatched, or fails for the same reason and says so.
        }
    }

    private void Look()
    {
        QueryTally tally = _counters.Tally;
        string line = _counters.ShareSorted >= 0 ? Invariant($"sorting, {100 * _counters.ShareSorted:F0} % written")
            : tally.Queries == 0 ? "indexing"
            : Progress(tally, _counters.ShareDone, Elapsed - _counters.TimeOf(Stage.Indexing));
        if (_log.IsTerminal)
        {
            _log.ShowStatus(line);
        }
        else if (Elapsed - _lastPlainLine >= PlainInterval)
        {
            _lastPlainLine = Elapsed;
            _log.Write(line);
        }
        Advise();
        if (!_hasHinted && ThreadHint(_threads, Environment.ProcessorCount, Environment.CpuUsage.TotalTime, Elapsed) is { } hint)
        {
            _hasHinted = true;
            _log.Write(hint);
        }
        // Lines held back from the first second would otherwise wait for the next one, which may be long in coming.
        _log.Flush();
    }

    private void Advise()
    {
        if (!_hasAdvised && PresetFit.Advice(_preset, _options, _counters.Tally, _counters.Targets) is { } advice)
        {
            _hasAdvised = true;
            _log.Warn(advice);
        }
    }
}
