using System.Diagnostics;
using Blend.Sequences;

namespace Blend.Hits;

/// <summary>What a run spends its time on. The last three overlap, and are summed over threads.</summary>
internal enum Stage
{
    Indexing,
    Reading,
    Mapping,
    Writing,
}

/// <summary>What a run has done so far. Workers add to it, and the log reads it at any time.</summary>
internal sealed class RunCounters
{
    private readonly Lock _lock = new();
    private readonly long[] _ticks = new long[Enum.GetValues<Stage>().Length];
    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly List<AlignmentTally> _alignments = [];
    private readonly List<ReadTrace> _traces = [];
    private long _capped;

    public QueryTally Tally
    {
        get
        {
            lock (_lock)
                return field;
        }

        private set;
    }

    /// <summary>Queries that lost anchors to a cap on the work.</summary>
    public long Capped => _capped;

    /// <summary>The number of targets and their total length, once they are indexed.</summary>
    public (int Count, long Bases) Targets { get; private set; }

    /// <summary>How much of the queries is done, from 0 to 1; or NaN if their size is unknown, as in a pipe.</summary>
    public double ShareDone { get; set; } = double.NaN;

    /// <summary>How much of a sorted output is written, from 0 to 1; NaN until the queries are done.</summary>
    public double ShareSorted { get; set; } = double.NaN;

    /// <summary>Whether each read is timed, which would slow the shortest ones down a little.</summary>
    public bool TimesReads { get; set; }

    public TimeSpan TimeOf(Stage stage) => Stopwatch.GetElapsedTime(0, _ticks[(int)stage]);

    public void Add(QueryTally batch)
    {
        lock (_lock)
            Tally += batch;
    }

    /// <summary>A tally for one worker alone, which therefore needs no lock.</summary>
    public AlignmentTally NewAlignmentTally()
    {
        var tally = new AlignmentTally();
        lock (_lock)
            _alignments.Add(tally);
        return tally;
    }

    /// <summary>The sum of the workers' tallies. The workers must have ended.</summary>
    public AlignmentTally SumAlignments() => AlignmentTally.Sum(_alignments);

    /// <summary>A trace for one worker alone.</summary>
    public ReadTrace NewTrace(ExplainOptions? explain)
    {
        var trace = new ReadTrace(this, explain);
        lock (_lock)
            _traces.Add(trace);
        return trace;
    }

    /// <summary>The reads that ended on a path. The workers may still be adding to them.</summary>
    public PathTally SumOf(ReadPath path)
    {
        lock (_lock)
            return new PathTally(_traces.Sum(trace => trace[path].Reads), _traces.Sum(trace => trace[path].Ticks));
    }

    /// <summary>Notes that the targets are ready. All the time so far went into that.</summary>
    public void EndIndexing(SequenceCatalog targets) =>
        (Targets, _ticks[(int)Stage.Indexing]) = ((targets.Count, targets.Extents.Total), Stopwatch.GetTimestamp() - _start);

    public void AddCapped() => Interlocked.Increment(ref _capped);

    /// <summary>Counts the time until the result is disposed of.</summary>
    public Timing Time(Stage stage) => new(this, stage, Stopwatch.GetTimestamp());

    internal readonly struct Timing(RunCounters counters, Stage stage, long start) : IDisposable
    {
        public void Dispose() => Interlocked.Add(ref counters._ticks[(int)stage], Stopwatch.GetTimestamp() - start);
    }
}
