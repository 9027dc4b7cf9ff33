using System.Runtime.InteropServices;
using Blend.Compression;
using Blend.Sam;

namespace Blend.Writing.Sorting;

/// <summary>Records that follow each other in a sorted BAM file, and share a target and a bin.</summary>
/// <param name="Target">-1 for reads without a place.</param>
/// <param name="Bin">Their bin.</param>
/// <param name="Start">The first one's virtual offset: its block's place in the file, above 16 bits for its own in the block.</param>
internal record struct BinRun(int Target, int Bin, long Start)
{
    /// <summary>The virtual offset that follows the last.</summary>
    public long End { get; set; }

    public int Mapped { get; set; }

    public int Unmapped { get; set; }

    /// <summary>The last 16 kb window that the first record touches. The others reach no further.</summary>
    public int LastWindow { get; init; }
}

/// <summary>
/// What an index needs to know of one parcel, with offsets that count from the parcel's start. It is much shorter than the records, so
/// little is left for the one thread that knows where in the file the parcel lands.
/// </summary>
internal sealed class IndexNotes
{
    public List<BinRun> Runs { get; } = [];

    public void Take(ReadOnlySpan<byte> records, ReadOnlySpan<byte> blocks, BamBins bins)
    {
        Runs.Clear();
        int blockStart = 0, contentStart = 0;
        long place = 0;
        for (int offset = 0; offset < records.Length;)
        {
            var record = BamRecord.At(records, offset);
            int start = Math.Max(0, record.Start), end = start + Math.Max(1, record.TargetSpan);
            (int bin, int lastWindow) = (bins.Of(start, end), (end - 1) >> BamBins.WindowBits);
            if (Runs is not [.., BinRun last] || last.Target != record.Target || last.Bin != bin || last.LastWindow < lastWindow)
                Runs.Add(new BinRun(record.Target, bin, place) { LastWindow = lastWindow });

            offset += record.StoredLength;
            while (contentStart < records.Length && offset >= Math.Min(records.Length, contentStart + BgzfDeflater.BlockContent))
            {
                blockStart += Bgzf.BlockLength(blocks[blockStart..]);
                contentStart = Math.Min(records.Length, contentStart + BgzfDeflater.BlockContent);
            }
            ref BinRun run = ref CollectionsMarshal.AsSpan(Runs)[^1];
            run.End = place = ((long)blockStart << 16) + offset - contentStart;
            (run.Mapped, run.Unmapped) = record.IsMapped ? (run.Mapped + 1, run.Unmapped) : (run.Mapped, run.Unmapped + 1);
        }
    }
}
