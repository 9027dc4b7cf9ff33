using Blend.Compression;
using Blend.Platform;
using Blend.Sam;

namespace Blend.Writing.Sorting;

/// <summary>Builds the index of a sorted BAM file as it is written: BAI, or CSI where a target is too long for that.</summary>
internal sealed class BamIndex
{
    public const string BaiEnding = ".bai", CsiEnding = ".csi";

    private readonly TextBuffer _bytes = new();
    private readonly int _targetCount;
    private long _unplaced;

    // Of the target that is being written: the ranges of the file that each bin has records in, and where each window's first lies.
    private readonly Dictionary<int, List<(long Start, long End)>> _chunks = [];
    private readonly List<long> _windows = [];
    private int _target;
    private (long Start, long End, long Mapped, long Unmapped) _whole;

    public BamIndex(int targetCount, int longestTarget)
    {
        _targetCount = targetCount;
        Bins = longestTarget <= BamBins.Usual.Span ? BamBins.Usual : new BamBins(BamBins.Usual.Depth + 1);
        if (IsCsi)
            _bytes.Append("CSI\x01"u8).AppendBinary(BamBins.WindowBits).AppendBinary(Bins.Depth).AppendBinary(0);
        else
            _bytes.Append("BAI\x01"u8);
        _bytes.AppendBinary(targetCount);
    }

    public BamBins Bins { get; }

    public string Ending => IsCsi ? CsiEnding : BaiEnding;

    private bool IsCsi => Bins != BamBins.Usual;

    /// <summary>Takes the next parcel, which starts at <paramref name="fileOffset"/>.</summary>
    public void Add(IndexNotes notes, long fileOffset)
    {
        foreach (BinRun run in notes.Runs)
        {
            if (run.Target < 0)
            {
                _unplaced += run.Mapped + run.Unmapped;
                continue;
            }
            MoveTo(run.Target);
            (long start, long end) = (run.Start + (fileOffset << 16), run.End + (fileOffset << 16));
            _whole = (_chunks.Count == 0 ? start : _whole.Start, end, _whole.Mapped + run.Mapped, _whole.Unmapped + run.Unmapped);
            // A window that no record touches leads to the next one that follows it.
            while (_windows.Count <= run.LastWindow)
                _windows.Add(start);

            if (!_chunks.TryGetValue(run.Bin, out List<(long Start, long End)>? chunks))
                _chunks[run.Bin] = chunks = [];
            // A reader inflates whole blocks, so it gains nothing from a gap within one.
            if (chunks.Count > 0 && chunks[^1].End >> 16 == start >> 16)
                chunks[^1] = (chunks[^1].Start, end);
            else
                chunks.Add((start, end));
        }
    }

    /// <summary>The whole file.</summary>
    public ReadOnlySpan<byte> Finish()
    {
        MoveTo(_targetCount);
        _bytes.AppendBinary(_unplaced, sizeof(long));
        if (!IsCsi)
            return _bytes.Written;
        var blocks = new TextBuffer();
        new BgzfDeflater(BgzfDeflater.UsualLevel).Deflate(_bytes.Written, blocks);
        return blocks.Append(Bgzf.EndBlock).Written;
    }

    private void MoveTo(int target)
    {
        for (; _target < target; _target++)
        {
            _bytes.AppendBinary(_chunks.Count == 0 ? 0 : _chunks.Count + 1);
            foreach (int bin in _chunks.Keys.Order())
                WriteBin(bin, _windows[Bins.FirstWindow(bin)], _chunks[bin]);
            // A bin past the last holds the figures that samtools idxstats prints.
            if (_chunks.Count > 0)
                WriteBin(Bins.Count + 1, 0, [(_whole.Start, _whole.End), (_whole.Mapped, _whole.Unmapped)]);
            if (!IsCsi)
            {
                _bytes.AppendBinary(_windows.Count);
                _windows.ForEach(offset => _bytes.AppendBinary(offset, sizeof(long)));
            }
            _chunks.Clear();
            _windows.Clear();
            _whole = default;
        }
    }

    private void WriteBin(int bin, long firstOffset, List<(long, long)> chunks)
    {
        _bytes.AppendBinary(bin);
        if (IsCsi)
            _bytes.AppendBinary(firstOffset, sizeof(long));
        _bytes.AppendBinary(chunks.Count);
        foreach ((long start, long end) in chunks)
            _bytes.AppendBinary(start, sizeof(long)).AppendBinary(end, sizeof(long));
    }
}
