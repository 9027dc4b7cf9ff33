using System.Runtime.InteropServices;
using Blend.Hits;
using Blend.Sequences;

namespace Blend.Sketches.Ends;

/// <summary>
/// Places a read's ends by chaining their seeds, as the read mapper does when it aligns nothing. A sketch keeps a few dozen k-mers
/// of an end, which a noisy read may all lose; a chain draws on hundreds. One instance serves one thread.
/// </summary>
/// <remarks>
/// For links, the ends are only a shortcut: a read whose ends lie on one contig, as far apart as on the read, has nothing to tell.
/// Any other is mapped whole, which finds the contigs between its ends, and shows whether it really follows each of them.
/// </remarks>
internal sealed class ChainMapper(IQueryMapper mapper, SequenceCatalog contigs, int endLength, bool findsLinks) : EndMapper(endLength)
{
    // Indels change the length of the noisiest reads by less than this share.
    private const double MostStretch = 0.2;

    public override void Map(ReadOnlySpan<byte> letters, List<ContigHit> hits)
    {
        int first = hits.Count;
        base.Map(letters, hits);
        if (!findsLinks || LieOnOneContig(CollectionsMarshal.AsSpan(hits)[first..], letters.Length))
            return;
        first = hits.Count;
        ReadOnlySpan<Hit> chains = HitsOf(letters);
        foreach (Hit hit in chains)
        {
            if (hit.IsSecondary)
                continue;
            var place = new Placement(hit.Target, hit.IsReverse, hit.QueryStart, hit.QueryEnd, hit.TargetStart, hit.TargetEnd);
            LinkRole role = LinkEvidence.RoleOf(hit, chains, letters.Length, contigs.Length(hit.Target));
            hits.Add(new ContigHit(place, 1 - hit.Divergence, hit.MappingQuality) { Role = role });
        }
        CollectionsMarshal.AsSpan(hits)[first..].Sort(static (a, b) => a.Place.QueryStart.CompareTo(b.Place.QueryStart));
    }

    protected override ContigHit? MapEnd(ReadOnlySpan<byte> letters, int from, int to)
    {
        if (HitsOf(letters[from..to]) is not [Hit hit, ..])
            return null;
        long startDiagonal = Placement.Diagonal(from + hit.QueryStart, hit.IsReverse ? hit.TargetEnd : hit.TargetStart, 0, hit.IsReverse);
        long endDiagonal = Placement.Diagonal(from + hit.QueryEnd, hit.IsReverse ? hit.TargetStart : hit.TargetEnd, 0, hit.IsReverse);
        var place = Placement.Project(hit.Target, contigs.Length(hit.Target), hit.IsReverse, from, to, startDiagonal, endDiagonal);
        return new ContigHit(place, Math.Clamp(1 - hit.Divergence, 0, 1), hit.MappingQuality);
    }

    private static bool LieOnOneContig(ReadOnlySpan<ContigHit> ends, int readLength)
    {
        if (ends is not [{ Place: var left }, { Place: var right }] || left.Target != right.Target || left.IsReverse != right.IsReverse)
            return false;
        int onRead = right.QueryEnd - left.QueryStart;
        int onContig = left.IsReverse ? left.TargetEnd - right.TargetStart : right.TargetEnd - left.TargetStart;
        // An end that overhangs the contig may reach the next one.
        return onRead == readLength && Math.Abs((long)onRead - onContig) <= MostStretch * onRead;
    }

    private ReadOnlySpan<Hit> HitsOf(ReadOnlySpan<byte> letters) => mapper.Map(new SequenceRecord([], [], letters, []), -1).Hits;
}
