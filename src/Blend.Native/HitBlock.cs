using System.Runtime.InteropServices;
using Blend.Hits;
using Blend.Platform;

namespace Blend.Native;

/// <summary>The flags of <c>blend_map</c>.</summary>
[Flags]
internal enum Tags
{
    None = 0,
    Cs = 1,
    Md = 2,
    Ds = 4,
}

/// <summary><c>blend_hit</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct NativeHit
{
    public int Query, ReadNumber, Target, QueryStart, QueryEnd, TargetStart, TargetEnd, Strand, TranscriptStrand, IsPrimary;
    public int MappingQuality, Matches, Columns, EditDistance, Score, CigarCount;
    public nint Cigar, Cs, Md;
}

/// <summary>Hits on their way to the caller. Until <see cref="Join"/>, their pointers are offsets into the block's details.</summary>
internal sealed class HitBlock(Tags tags)
{
    private readonly List<NativeHit> _hits = [];

    // The CIGARs and tags.
    private readonly TextBuffer _details = new();

    private bool HasCs => (tags & (Tags.Cs | Tags.Ds)) != 0;

    /// <summary>Lays out the hits of all blocks, and then their details, in memory that C's free releases. Null without hits.</summary>
    public static unsafe NativeHit* Join(HitBlock[] blocks, out long count)
    {
        count = blocks.Sum(block => (long)block._hits.Count);
        if (count == 0)
            return null;
        var hits = (NativeHit*)NativeMemory.Alloc((nuint)((count * sizeof(NativeHit)) + blocks.Sum(block => (long)block._details.Length)));
        NativeHit* next = hits;
        byte* details = (byte*)(hits + count);
        foreach (HitBlock block in blocks)
        {
            foreach (NativeHit hit in block._hits)
                *next++ = block.Placed(hit, (nint)details);
            block._details.Written.CopyTo(new Span<byte>(details, block._details.Length));
            details += block._details.Length;
        }
        return hits;
    }

    public void Add(int query, MappedRead read, MappingWorker worker)
    {
        foreach (Hit hit in read.Hits)
        {
            if (!worker.Reports(hit))
                continue;
            ReadOnlySpan<uint> cigar = worker.Cigar(hit, read.Record);
            _hits.Add(new NativeHit
            {
                Query = query,
                ReadNumber = read.Mate is { IsSecond: true } ? 2 : 1,
                Target = hit.Target,
                QueryStart = hit.QueryStart,
                QueryEnd = hit.QueryEnd,
                TargetStart = hit.TargetStart,
                TargetEnd = hit.TargetEnd,
                Strand = hit.IsReverse ? -1 : 1,
                TranscriptStrand = SequenceHit.TranscriptStrandOf(hit),
                IsPrimary = hit.IsSecondary ? 0 : 1,
                MappingQuality = hit.MappingQuality,
                Matches = hit.Matches,
                Columns = hit.Columns,
                EditDistance = hit.EditDistance,
                Score = hit.Summary.Score,
                CigarCount = cigar.Length,
                Cigar = AddDetail(MemoryMarshal.AsBytes(cigar)),
                Cs = !HasCs ? 0 : AddDetail(tags.HasFlag(Tags.Ds) ? worker.DsTag(hit, read.Record) : worker.CsTag(hit, read.Record)),
                Md = tags.HasFlag(Tags.Md) ? AddDetail(worker.MdTag(hit, read.Record)) : 0,
            });
        }
    }

    private NativeHit Placed(NativeHit hit, nint details) => hit with
    {
        Cigar = details + hit.Cigar,
        Cs = HasCs ? details + hit.Cs : 0,
        Md = tags.HasFlag(Tags.Md) ? details + hit.Md : 0,
    };

    // Zeros follow: at least one, which ends a string, and enough to align the next CIGAR.
    private int AddDetail(ReadOnlySpan<byte> bytes)
    {
        int offset = _details.Length;
        _details.Append(bytes).Extend(sizeof(uint) - (bytes.Length % sizeof(uint))).Clear();
        return offset;
    }
}
