using System.Diagnostics;
using System.Text;
using Blend.Sequences;

namespace Blend.Hits;

/// <summary>How far a mapper had to go for a read. A read counts for the last of these that applies to it.</summary>
internal enum ReadPath
{
    /// <summary>A sample of its seeds was enough.</summary>
    Sampled,

    /// <summary>All its minimizers were looked up.</summary>
    FullSearch,

    /// <summary>Chains that had been passed over were aligned after all.</summary>
    SecondChoice,

    /// <summary>It lies in a tandem array, and was chained again on the bases of the array.</summary>
    TandemSearch,

    /// <summary>An interval was looked up with every seed.</summary>
    DenseSearch,

    /// <summary>The bases beside a hit were searched without the index.</summary>
    NearbySearch,

    /// <summary>A short read needed the seeds of its repeats.</summary>
    FrequentSeeds,

    /// <summary>Nothing was found.</summary>
    NoHit,

    /// <summary>Something was found, but <see cref="Evidence"/> spoke against it.</summary>
    TurnedAway,
}

/// <summary>Some reads, and the <see cref="Stopwatch"/> ticks that they took.</summary>
internal readonly record struct PathTally(long Reads, long Ticks);

/// <summary>What a mapper did for the current read or pair: its path for the counters, and its reasons if they were asked for.</summary>
internal sealed class ReadTrace(RunCounters counters, ExplainOptions? explain = null)
{
    private readonly PathTally[] _tallies = new PathTally[Enum.GetValues<ReadPath>().Length];
    private readonly HashSet<string> _names = [.. explain?.Names ?? []];
    private ReadPath _path;
    private bool _isCapped, _hasTurnedAway;
    private long _start;

    public RunCounters Counters => counters;

    /// <summary>Null unless this read is explained, so <c>Explanation?.Add(…)</c> formats nothing otherwise.</summary>
    public Explanation? Explanation { get; private set; }

    public PathTally this[ReadPath path] => _tallies[(int)path];

    /// <summary>Starts on a read, or on a pair.</summary>
    public void Begin(ReadOnlySpan<byte> name, ReadOnlySpan<byte> mateName = default)
    {
        _path = ReadPath.Sampled;
        _isCapped = false;
        _hasTurnedAway = false;
        _start = counters.TimesReads ? Stopwatch.GetTimestamp() : 0;
        if (explain is null)
            return;
        bool isWanted = _names.Count == 0 || IsNamed(name) || IsNamed(mateName) || IsNamed(MateNames.Stem(name));
        Explanation = isWanted ? new Explanation(Encoding.UTF8.GetString(name)) : null;
    }

    public void Take(ReadPath path) => _path = path > _path ? path : _path;

    /// <summary>Notes that a cap on the work left something out, however often and on whichever thread.</summary>
    public void NoteCap() => _isCapped = true;

    public void NoteTurnedAway() => _hasTurnedAway = true;

    /// <summary>Counts one of the reads since <see cref="Begin"/>, with the time since then or since the last call.</summary>
    public void Count(in MappedRead read, SequenceCatalog targets)
    {
        long now = counters.TimesReads ? Stopwatch.GetTimestamp() : 0;
        ref PathTally tally = ref _tallies[(int)(!read.Hits.IsEmpty ? _path : _hasTurnedAway ? ReadPath.TurnedAway : ReadPath.NoHit)];
        tally = new PathTally(tally.Reads + 1, tally.Ticks + now - _start);
        _start = now;
        if (_isCapped)
            counters.AddCapped();
        Explanation?.AddResult(read, targets);
    }

    public void End()
    {
        if (Explanation is not null)
            explain!.Write(Explanation.ToString());
    }

    private bool IsNamed(ReadOnlySpan<byte> name) => _names.Contains(Encoding.UTF8.GetString(name));
}
