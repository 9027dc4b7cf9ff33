using Blend.Compression;
using Blend.Files;
using Blend.Hits;

namespace Blend.Writing.Sorting;

/// <summary>The records of a sorted BAM file after its header, and the index beside it.</summary>
internal sealed class SortedBam : IDisposable
{
    // Several blocks, so that few are left part empty. It does not depend on threads or memory, so neither does the file.
    private const int ParcelLength = 1_000_000;

    private readonly OutputSink _sink;
    private readonly BamIndex _index;
    private readonly OutputSink? _indexSink;
    private readonly int _threads;

    public SortedBam(OutputSink sink, SortSettings settings, int targetCount, int longestTarget, Action<string> warn)
    {
        (_sink, _threads, _index) = (sink, settings.Threads, new BamIndex(targetCount, longestTarget));
        _indexSink = sink.OpenIndex(_index.Ending, warn);
        Sorter = new RecordSorter(settings);
    }

    public RecordSorter Sorter { get; }

    /// <summary>The paths that the index of a file may take.</summary>
    public static string[] IndexPaths(string path) => [path + BamIndex.BaiEnding, path + BamIndex.CsiEnding];

    /// <summary>Writes all that the sorter holds, and gives both files their names.</summary>
    public void Commit(int level, RunCounters counters, Action<string> log)
    {
        long written = 0;
        counters.ShareSorted = 0;
        Action<int>? warmer = _threads > 1 ? _sink.StartWarming() : null;
        int runs = Sorter.Finish(new Packing(ParcelLength, level, _indexSink is null ? null : _index.Bins, warmer), parcel =>
        {
            using RunCounters.Timing timing = counters.Time(Stage.Writing);
            _index.Add(parcel.Notes, _sink.Length);
            _sink.Write(parcel.Blocks.Written);
            counters.ShareSorted = (double)(written += parcel.Range.End - parcel.Range.First) / Sorter.RecordCount;
        });
        _sink.Write(Bgzf.EndBlock);
        log($"sorted {written} records {(runs == 0 ? "in memory" : $"through {runs} runs in a temporary file")}");

        // Both are written out before either takes its name, and the index last, since readers distrust one that is older.
        _sink.Complete();
        _indexSink?.Write(_index.Finish());
        _indexSink?.Complete();
        _sink.Commit();
        if (_indexSink is null)
            return;
        _indexSink.Commit();
        // Readers might prefer an index of the other kind, which an earlier run has left.
        OutputSink.Remove(IndexPaths(_sink.FilePath!).Single(path => path != _sink.FilePath + _index.Ending));
    }

    public void Dispose()
    {
        Sorter.Dispose();
        _indexSink?.Dispose();
    }
}
