using System.Runtime.InteropServices;
using Blend.Hits;
using Blend.Mapping.Gaps;
using Blend.Mapping.Tiles;

namespace Blend.Mapping;

/// <summary>
/// Aligns a gap's chosen candidates into segments, no farther than the gap. Segments too weak for a record are kept too: they may be
/// joined to another, and they show how far behind a competitor is. One instance serves one thread.
/// </summary>
internal sealed class CandidateAligner(Findings findings, ChainAligner aligner, ChainProbe? probe, Evidence evidence, EventScores events,
    ReadTrace trace)
{
    private readonly QueryCover _taken = new();
    private readonly List<Hit> _pieces = [], _replaced = [], _turnedAway = [];

    /// <param name="letters">The query.</param>
    /// <param name="gap">What the candidates were found for.</param>
    /// <param name="estimates">Theirs, best first.</param>
    /// <param name="required">Those after so many only tie with the best, and cannot beat a segment without a difference.</param>
    public void Align(ReadOnlySpan<byte> letters, Gap gap, List<Hit> estimates, int required)
    {
        _taken.Clear();
        _turnedAway.Clear();
        bool isPerfect = false, isCredible = gap.Neighbour is not null;
        for (int i = 0; i < estimates.Count && (i < required || !isPerfect); i++)
        {
            Hit estimate = estimates[i];
            if (_taken.HoldsMostOf(estimate.Query) || (estimate.HasBetter && _turnedAway.Contains(estimate.Parent!)))
                continue;
            _pieces.Clear();
            Hit? known = gap.Source < ReadPath.DenseSearch ? null
                : findings.SegmentOf(findings.Chains, findings.ChainOf(estimate.ChainIndex));
            if (known is null && (isCredible || !IsHopeless(estimate, letters)))
                aligner.Align(estimate, findings.Chains, gap.Query, findings.Pool, _pieces);
            foreach (Hit piece in _pieces)
            {
                bool isKept = gap.Source switch
                {
                    ReadPath.NearbySearch => TryPlaceBeside(gap.Neighbour!, piece, letters),
                    ReadPath.TandemSearch => TryReplace(gap.Neighbour!, piece),
                    _ => true,
                };
                if (isKept)
                    findings.AddSegment(piece);
                isPerfect |= piece.EditDistance == 0 && piece.Matches == letters.Length;
            }
            if (isCredible || i + 1 == estimates.Count)
                continue;
            isCredible = AnyIsReported(known is null ? CollectionsMarshal.AsSpan(_pieces) : [known], letters);
            // Where the best chain is only a relative, so are those behind it, and a foreign read would spend most of its time on them.
            if (!isCredible && !estimate.IsSecondary)
                _turnedAway.Add(estimate);
        }
    }

    // A rough alignment may stop early, so it must fall well short of credible.
    private bool IsHopeless(Hit estimate, ReadOnlySpan<byte> letters)
    {
        if (!evidence.MayTurnAway(estimate) || probe?.RoughAlignment(findings.Chains, estimate) is not { } rough
            || evidence.Weigh(rough, letters, null).Relative >= 0)
            return false;
        trace.NoteTurnedAway();
        findings.TurnedAway.Add(rough.Query);
        trace.Explanation?.Add($"  turned away query {rough.Query} on a rough alignment: {evidence.Explain(rough, letters, null)}");
        return true;
    }

    private bool AnyIsReported(ReadOnlySpan<Hit> pieces, ReadOnlySpan<byte> letters)
    {
        foreach (Hit piece in pieces)
        {
            if (evidence.IsReported(piece, evidence.Weigh(piece, letters, null)))
                return true;
        }
        return false;
    }

    // A piece in another register takes the place of the best segment, and of the others that its chain was broken into.
    private bool TryReplace(Hit best, Hit piece)
    {
        if (!findings.Segments.Contains(best) || !piece.Query.HoldsMostOf(best.Query))
            return false;
        _replaced.Clear();
        _replaced.AddRange(findings.Segments.Where(segment => segment == best
            || (segment.Meets(piece) && piece.Query.HoldsMostOf(segment.Query) && !best.Query.HoldsMostOf(segment.Query))));
        if (!events.Beats(piece, _replaced))
        {
            trace.Explanation?.Add($"  dropped query {piece.Query}: it has more events than what it would replace");
            return false;
        }
        piece.AnchorCount = _replaced.Sum(segment => segment.AnchorCount);
        piece.ChainScore = _replaced.Sum(segment => segment.ChainScore);
        piece.TieBreak = best.TieBreak;
        findings.Segments.RemoveAll(_replaced.Contains);
        return true;
    }

    // Away from its neighbour's diagonal, a piece with more differences than the neighbour is another copy of a repeat.
    private bool TryPlaceBeside(Hit neighbour, Hit piece, ReadOnlySpan<byte> letters)
    {
        _taken.Add(piece.Query);
        var breakpoint = Breakpoint.Between(neighbour, piece, findings.QueryLength);
        if (!(breakpoint.KeepsDiagonal || Evidence.IsAsClose(piece, neighbour))
            || !evidence.IsBeyondChance(piece, letters, breakpoint.StartingPoints, mayBeCopy: false))
        {
            trace.Explanation?.Add($"  dropped query {piece.Query}: it could be chance, or another copy of a repeat");
            return false;
        }
        piece.AnchorCount = LocalSeeder.DistinctAnchors(findings.ChainOf(piece.ChainIndex).Score);
        piece.TieBreak = neighbour.TieBreak;
        return true;
    }
}
