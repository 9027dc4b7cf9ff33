using Blend.Compression;
using Blend.Files;
using Blend.Pipeline;
using Blend.Platform;

namespace Blend.Reading;

/// <summary>
/// Inflates a plain gzip file once, to find where shards can enter it. Each cut is the first border of records after the first block in
/// a shard's share of the bytes. So the cuts depend on nothing but the file and the number of shards.
/// </summary>
internal sealed class GzipCutFinder : IGzipCourse
{
    private readonly List<GzipCut> _cuts = [];
    private readonly TextBuffer _following = new();
    private RecordBorders.Search? _search;

    // The restart after which a border is yet to be found.
    private GzipRestart? _open;
    private bool _hasFailed;

    private GzipCutFinder(long fileLength, int shards) =>
        Marks = Enumerable.Range(1, shards - 1).Select(share => 8 * (fileLength / shards * share));

    public GzipRestart? Start => null;

    public IEnumerable<long> Marks { get; }

    /// <summary>Whether the path is a file that shards can divide only with cuts.</summary>
    public static bool Suits(string path, int shards)
    {
        if (shards == 1 || InputFiles.IsStream(path))
            return false;
        using var input = InputBuffer.Open(path);
        ReadOnlySpan<byte> start = input.Peek(Bgzf.LargestBlock);
        return input.FileLength >= (long)FilePart.SmallestPart * shards && start.StartsWith(Gzip.Magic) && Bgzf.BlockLength(start) <= 0;
    }

    /// <summary>One cut fewer than there are shards; or none, if the file's blocks or records do not allow that.</summary>
    public static IReadOnlyList<GzipCut> Find(string path, int shards, int threads)
    {
        using var input = InputBuffer.Open(path);
        var finder = new GzipCutFinder(input.FileLength, shards);
        using var content = new DecompressedSource(input, threads, finder);
        ArraySegment<byte> chunk = content.NextChunk();
        finder._search = RecordBorders.ForText(chunk);
        // Reading on to the end shows damage before any shard is started.
        while (finder is { _search: not null, _hasFailed: false } && chunk.Count > 0)
            chunk = content.NextChunk();
        finder.Settle();
        return finder._cuts.Count == shards - 1 ? finder._cuts : [];
    }

    public void Reach(GzipRestart restart)
    {
        Settle();
        _open = restart;
    }

    public ArraySegment<byte> Take(ChunkQueue queue)
    {
        ArraySegment<byte> chunk = queue.Take();
        if (_open is not null)
            _following.Append(chunk.AsSpan(0, Math.Min(chunk.Count, FilePart.LongestSearch - _following.Length)));
        if (_following.Length == FilePart.LongestSearch)
            Settle();
        return chunk;
    }

    private void Settle()
    {
        if (_open is null)
            return;
        if (_search?.Invoke(_following.Written) is >= 0 and int border)
            _cuts.Add(new GzipCut(_open, border));
        else
            _hasFailed = true;
        _open = null;
        _following.Clear();
    }
}
