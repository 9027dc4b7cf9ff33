using System.Runtime.InteropServices;
using Blend.Alignment;

namespace Blend.Hits;

/// <summary>Orders hits, divides them into primary and secondary, and drops weak secondaries. One instance serves one thread.</summary>
/// <param name="options">The thresholds.</param>
/// <param name="scoring">Says how close two alignments' scores are to count as a near tie.</param>
/// <param name="chainScoreSlack">A secondary within this of its primary's chain score is kept whatever the ratio.</param>
internal sealed class HitRanker(SelectionOptions options, Scoring scoring, int chainScoreSlack)
{
    // A hit is held against so many of those just ahead of it, to see whether it repeats one.
    private const int MostCompared = 256;

    private readonly List<Hit> _primaries = [];
    private readonly QueryCover _covered = new();

    public static Comparison<Hit> BestFirst { get; } = static (a, b) => a.Score != b.Score ? b.Score - a.Score
        : (a.TieBreak, a.ChainIndex, a.QueryStart).CompareTo((b.TieBreak, b.ChainIndex, b.QueryStart));

    /// <summary>Leaves the kept hits in the list, best first, and adds the others to <paramref name="dropped"/>.</summary>
    /// <param name="first">A hit that leads whatever its score, as one that pairs with the read's mate does.</param>
    public void Rank(List<Hit> hits, List<Hit>? dropped, Hit? first = null)
    {
        Span<Hit> ranked = CollectionsMarshal.AsSpan(hits);
        if (first is not null)
            (ranked[hits.IndexOf(first)], ranked[0]) = (ranked[0], first);
        ranked[(first is null ? 0 : 1)..].Sort(BestFirst);
        _primaries.Clear();
        _covered.Clear();
        int kept = 0, secondaries = 0;
        foreach (Hit hit in ranked)
        {
            if (hit.IsAligned && IsAmong(hit, ranked[..kept]))
                continue;
            hit.Suboptimal = default;
            hit.Parent = options.KeepsAllChains ? hit : FindParent(hit);
            if (hit.Parent is null)
            {
                _primaries.Add(hit);
                _covered.Add(hit.Query);
            }
            else if (hit.HasBetter && !LiesInInsertion(hit, hit.Parent))
            {
                NoteSuboptimal(hit.Parent, hit);
            }
            if (!hit.HasBetter || (IsWorthKeeping(hit, hit.Parent!) && secondaries++ < options.MostSecondaries))
                ranked[kept++] = hit;
            else
                dropped?.Add(hit);
        }
        CollectionsMarshal.SetCount(hits, kept);
    }

    /// <summary>Keeps the ranked hits that are marked, less the secondary ones whose parent goes.</summary>
    public static void Keep(List<Hit> hits, ReadOnlySpan<bool> isKept)
    {
        Span<Hit> ranked = CollectionsMarshal.AsSpan(hits);
        int kept = 0;
        for (int i = 0; i < ranked.Length; i++)
        {
            if (isKept[i] && (!ranked[i].HasBetter || ranked[..kept].Contains(ranked[i].Parent!)))
                ranked[kept++] = ranked[i];
        }
        CollectionsMarshal.SetCount(hits, kept);
    }

    private static bool IsSamePlace(Hit a, Hit b) =>
        (a.Target, a.IsReverse, a.TargetStart, a.TargetEnd, a.QueryStart, a.QueryEnd)
        == (b.Target, b.IsReverse, b.TargetStart, b.TargetEnd, b.QueryStart, b.QueryEnd);

    // Whether a better alignment holds most of this one's bases, and pairs its middle base as it does.
    private static bool IsPartOf(Hit hit, Hit better)
    {
        if (!hit.Meets(better) || 10L * hit.Overlap(better) < 9L * hit.QuerySpan)
            return false;
        (int query, int target) = hit.Cigar.PointInside(hit.QuerySpan / 2, 0, fromEnd: false);
        int queryOffset = hit.IsReverse ? better.QueryEnd - hit.QueryEnd : hit.QueryStart - better.QueryStart;
        return better.Cigar.Passes(queryOffset + query, hit.TargetStart - better.TargetStart + target);
    }

    // Two chains can lead to one alignment, which is reported once and does not compete with itself.
    private static bool IsAmong(Hit hit, ReadOnlySpan<Hit> kept)
    {
        // The two would score about alike, and a contig may have a great many hits.
        for (int i = kept.Length - 1; i >= Math.Max(0, kept.Length - MostCompared); i--)
        {
            if (IsSamePlace(hit, kept[i]) || IsPartOf(hit, kept[i]))
                return true;
        }
        return false;
    }

    // Such a hit shows where the inserted bases come from. It says nothing against the alignment around it.
    private static bool LiesInInsertion(Hit inner, Hit outer) =>
        outer.IsAligned && 2 * outer.AlignedWithin(inner.Query) < inner.Overlap(outer);

    private bool IsWorthKeeping(Hit hit, Hit parent) => !IsSamePlace(hit, parent)
        && (hit.ChainScore >= parent.ChainScore * options.SecondaryRatio || hit.ChainScore + chainScoreSlack >= parent.ChainScore);

    // Bases that no primary explains count against being secondary, so that a hit which brings new ground stays primary. So does
    // one that only passes over the primary's bases as an insertion, and aligns mostly others.
    private Hit? FindParent(Hit hit)
    {
        int uncovered = options.HardMask ? 0 : hit.QuerySpan - _covered.Within(hit.Query);
        foreach (Hit primary in _primaries)
        {
            int overlap = hit.Overlap(primary);
            if (overlap <= 0)
                continue;
            double shorter = Math.Min(hit.QuerySpan, primary.QuerySpan), longer = Math.Max(hit.QuerySpan, primary.QuerySpan);
            if ((overlap / shorter) - (uncovered / longer) > options.MaskLevel && uncovered <= options.MaskLength
                && !(LiesInInsertion(primary, hit) && 2 * hit.AlignedWithin(primary.Query) < hit.AlignedWithin(hit.Query)))
                return primary;
        }
        return null;
    }

    private void NoteSuboptimal(Hit parent, Hit other)
    {
        bool isClose = other.AnchorCount >= parent.AnchorCount
            || (other.IsAligned && parent.Score - other.Score <= (2 * scoring.Match) + scoring.Mismatch);
        (int chainScore, int score, int closeCount) = parent.Suboptimal;
        parent.Suboptimal = new Suboptimal(
            Math.Max(chainScore, other.ChainScore), Math.Max(score, other.IsAligned ? other.Score : 0), closeCount + (isClose ? 1 : 0));
    }
}
