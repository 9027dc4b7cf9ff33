using Blend.Alignment;
using Blend.Hits;
using Blend.Mapping.Search;
using Blend.Mapping.Tiles;

namespace Blend.Mapping.Holes;

/// <summary>
/// The slower way behind sparse seeds. A hole is a stretch of the query that no sure alignment explains: a clipped end, the bases
/// between two pieces, or all of a query whose chains were weak. Each hole is searched for with every seed in the whole reference, and
/// base by base near the alignments beside it. Then pieces that follow each other are joined. A query that one good alignment covers
/// pays for none of it. One instance serves one thread.
/// </summary>
internal sealed class HoleFiller(SearchOptions options, AlignmentOptions alignment, ChainAligner aligner, WideSearch wide)
{
    // Fewer bases cannot be told from chance within a few kilobases.
    private const int ShortestHole = 32;

    // A piece that is found may leave a smaller hole beside it, or lead to a new neighbourhood.
    private const int MostRounds = 3;

    private readonly int _shortestRecord = Math.Max(ShortestHole, alignment.MinPeakScore / alignment.Scoring.Match);
    private readonly NearbySearch _nearby = new(aligner, options.Strands);
    private readonly Stitcher _stitcher = new(aligner, wide, options.Chains, alignment.Scoring.Match + alignment.Scoring.Mismatch);
    private readonly Predicate<Hit> _isTooWeak = hit => !aligner.IsGoodEnough(hit);
    private readonly QueryCover _cover = new();
    private readonly List<Interval> _holes = [], _searched = [];
    private readonly List<Hit> _found = [];

    /// <summary>Adds to the alignments of the query that the aligner has loaded, and may join some.</summary>
    public void Fill(ReadOnlySpan<byte> letters, Findings findings)
    {
        List<Hit> aligned = findings.Aligned;
        if (aligned is [Hit first, ..] && letters.Length - first.QuerySpan < ShortestHole && IsSure(first, first))
            return;
        SearchWidely(letters, findings);
        SearchNearby(letters, findings);
        if (aligned.Count > 1)
            _stitcher.Stitch(letters, findings);
        aligned.RemoveAll(_isTooWeak);
    }

    private static bool IsSure(Hit hit, Hit best) =>
        (hit.AnchorCount >= DenseSearch.SureAnchors || hit.IsInversion) && Evidence.IsAsClose(hit, best);

    private static void SortByRank(List<Hit> hits) => hits.Sort(HitRanker.BestFirst);

    private void SearchWidely(ReadOnlySpan<byte> letters, Findings findings)
    {
        SortByRank(findings.Aligned);
        _cover.Clear();
        foreach (Hit hit in findings.Aligned)
        {
            if (IsSure(hit, findings.Aligned[0]) && !_cover.HoldsMostOf(hit.Query))
                _cover.Add(hit.Query);
        }
        _cover.ListHoles(letters.Length, _shortestRecord, _holes);
        foreach (Interval hole in _holes)
        {
            if (hole.Length <= DenseSearch.LongestStretch)
                wide.Search(letters, hole, findings);
        }
    }

    private void SearchNearby(ReadOnlySpan<byte> letters, Findings findings)
    {
        // A short or distant match elsewhere leaves its hole open, because the same repeat may also lie nearby.
        SortByRank(findings.Aligned);
        _cover.Clear();
        foreach (Hit hit in findings.Aligned)
        {
            Hit best = findings.Aligned[0];
            bool isSettled = hit.ChainIndex == best.ChainIndex || (hit.QuerySpan > Evidence.LongestRepeat && Evidence.IsAsClose(hit, best));
            if (isSettled && !_cover.HoldsMostOf(hit.Query))
                _cover.Add(hit.Query);
        }
        _searched.Clear();
        for (int round = 0; round < MostRounds && findings.Aligned.Count > 0; round++)
        {
            _found.Clear();
            _cover.ListHoles(letters.Length, ShortestHole, _holes);
            foreach (Interval hole in _holes)
            {
                if (round == 0 || !_searched.Contains(hole))
                    _nearby.Search(hole, findings, _found);
            }
            if (_found.Count == 0)
                return;
            _searched.AddRange(_holes);
            foreach (Hit piece in _found)
            {
                // Only a look at the whole reference shows whether a piece is a repeat, and has rivals.
                if (piece.QuerySpan <= Evidence.LongestRepeat && aligner.IsGoodEnough(piece))
                    piece.RepeatShare = wide.Search(letters, piece.Query, findings).Unsearched;
                _cover.Add(piece.Query);
            }
        }
    }
}
