using System.Runtime.Intrinsics;
using Blend.Chaining;
using Blend.Platform;
using Blend.Sequences;

namespace Blend.Mapping.Tiles;

/// <summary>A point that an alignment is made to pass through.</summary>
/// <param name="Query">The query bases before it.</param>
/// <param name="Target">The target bases before it.</param>
/// <param name="IsWeak">In a spliced chain, whether the anchors of its exon are few enough to be a chance match.</param>
internal readonly record struct Cut(int Query, int Target, bool IsWeak = false)
{
    public int Diagonal => Target - Query;

    /// <summary>Where an operation that starts here ends.</summary>
    public Cut After(CigarOp op) => new(Query + op.QueryLength, Target + op.TargetLength);
}

/// <summary>
/// Chooses where to cut a chain into tiles that are aligned one by one. A cut must lie on the best alignment, so it
/// avoids anchors that a repeat may have displaced, and sits amid bases that really agree. One instance serves one thread.
/// </summary>
internal sealed class CutPoints(ChainOptions options, int tileLength, bool trimsEnds)
{
    // The share of a strong end's score that carries an insertion, or a deletion within the bandwidth. Split off, such an end
    // would be lost, or expose the inserted bases as a hit elsewhere, which callers take for a rearrangement.
    private const double FairShare = 0.4;

    // The longest unit of a short tandem repeat, and the longest such run that a chain's end is pulled back from.
    private const int LongestPeriod = 6, LongestRun = 300;

    private readonly JumpSurvey _survey = new();
    private Scratch<Cut> _cuts;

    /// <summary>The anchors that are left when those at the ends that look like chance matches are passed over.</summary>
    public Range Trusted(ReadOnlySpan<Anchor> anchors)
    {
        int first = FirstTrusted(anchors, 1), last = FirstTrusted(anchors, -1);
        return first > last || !trimsEnds ? .. : first..(last + 1);
    }

    /// <summary>The cuts in order, at least one. Their target positions count from the origin of the strands.</summary>
    public Span<Cut> Choose(scoped ReadOnlySpan<Anchor> anchors, scoped in Strands strands)
    {
        anchors = anchors[FirstOutsideRuns(anchors, strands, 1)..(FirstOutsideRuns(anchors, strands, -1) + 1)];
        int last = anchors.Length - 1;
        ReadOnlySpan<bool> avoided = _survey.Avoided(anchors, strands);

        Span<Cut> cuts = _cuts.Take(anchors.Length);
        int count = 0, due = 0, lastConfirmed = last;
        while (lastConfirmed > 0 && last - lastConfirmed < 4 && !TryConfirm(anchors, lastConfirmed, strands, out _))
            lastConfirmed--;
        for (int i = 0; i <= lastConfirmed; i++)
        {
            bool isLast = i == lastConfirmed;
            if (!isLast && count > 0 && (anchors[i].QueryEnd < due || avoided[i]))
                continue;
            // A noisy read may offer no confirmed cut for long. Trusting the anchor is then better than a huge tile.
            bool isOverdue = isLast || (count == 0 ? i >= 4 : anchors[i].QueryEnd - due > 2 * tileLength);
            if (!TryConfirm(anchors, i, strands, out Cut cut) && !isOverdue)
                continue;
            if (count > 0 && (cut.Query <= cuts[count - 1].Query || cut.Target <= cuts[count - 1].Target))
                continue;
            cuts[count++] = cut;
            due = anchors[i].QueryEnd + tileLength;
        }
        return cuts[..count];
    }

    // Looks for eight equal bases near the anchor's end and cuts in their middle. Failing that, the cut is unconfirmed.
    private static bool TryConfirm(ReadOnlySpan<Anchor> anchors, int i, in Strands strands, out Cut cut)
    {
        ReadOnlySpan<byte> query = strands.Query, target = strands.Target;
        int queryEnd = anchors[i].QueryEnd, targetEnd = anchors[i].TargetEnd - strands.Origin;
        uint equal = Math.Min(queryEnd, targetEnd) < 16 ? 0
            : Vector128.Equals(Vector128.Create(query[(queryEnd - 16)..]), Vector128.Create(target[(targetEnd - 16)..]))
                .ExtractMostSignificantBits();
        int back = (~equal & 0x0FF0) == 0 ? 8 : (~equal & 0xFF00) == 0 ? 4 : (~equal & 0x00FF) == 0 ? 12 : 0;
        cut = new Cut(queryEnd - Math.Max(1, back), targetEnd - Math.Max(1, back));
        return back > 0 && !LiesInRun(anchors[i], strands);
    }

    // An anchor in a homopolymer or a short tandem repeat matches as well on other diagonals, and says nothing about the right one.
    private static bool LiesInRun(Anchor anchor, in Strands strands)
    {
        const int Length = 14;
        int end = anchor.TargetEnd - strands.Origin;
        if (end < 16)
            return false;
        // Lane i holds base i of the anchor's last sixteen on the target, of which the first two may lie outside it.
        var bases = Vector128.Create(strands.Target[(end - 16)..]);
        for (int period = 1; period <= LongestPeriod; period++)
        {
            var ahead = Vector128.Shuffle(bases, Vector128<byte>.Indices + Vector128.Create((byte)period));
            uint wanted = ((1u << (Length - period)) - 1) << (16 - Length);
            if ((Vector128.Equals(bases, ahead).ExtractMostSignificantBits() & wanted) == wanted)
                return true;
        }
        return false;
    }

    // The anchor nearest to one end that lies in no run, if the end is not deep inside one. An extension then finds the run's diagonal.
    private static int FirstOutsideRuns(ReadOnlySpan<Anchor> anchors, in Strands strands, int step)
    {
        int end = step > 0 ? 0 : anchors.Length - 1;
        for (int i = end; (uint)i < (uint)anchors.Length && Math.Abs(anchors[i].QueryEnd - anchors[end].QueryEnd) <= LongestRun; i += step)
        {
            if (!LiesInRun(anchors[i], strands))
                return i;
        }
        return end;
    }

    // Walks in from one end. Anchors before an indel that is large for how little they cover are probably chance matches.
    private int FirstTrusted(ReadOnlySpan<Anchor> anchors, int step)
    {
        int end = step > 0 ? 0 : anchors.Length - 1, trusted = end;
        int reach = Math.Min(2 * options.Bandwidth, (anchors[^1].QueryEnd - anchors[0].QueryEnd) / 2);
        // A strong end carries any indel. It scores what a bandwidth of bases does in this chain, however sparse or noisy that is.
        double rate = (double)(anchors[^1].Score - anchors[0].Score) / Math.Max(1, anchors[^1].QueryEnd - anchors[0].QueryEnd);
        double strong = Math.Max(rate * options.Bandwidth, 2 * options.MinScore / FairShare);
        for (int i = end + step; i > 0 && i < anchors.Length - 1; i += step)
        {
            int covered = anchors[end].Span + Math.Abs(anchors[i - step].QueryEnd - anchors[end].QueryEnd);
            int score = anchors[end].Span + Math.Abs(anchors[i - step].Score - anchors[end].Score);
            if (covered > reach || score > strong)
                break;
            int deleted = step * (anchors[i].Diagonal - anchors[i - step].Diagonal);
            if (2 * Math.Abs(deleted) > covered && (deleted > options.Bandwidth || score <= FairShare * strong))
                trusted = i;
        }
        return trusted;
    }
}
