using System.Runtime.InteropServices;
using Blend.Chaining;
using Blend.Hits;

namespace Blend.Mapping.Gaps;

/// <summary>
/// Keeps the work list: which intervals of the query are unexplained, and whether the evidence earns them a slower search. The sources
/// are tried in the order of <see cref="ReadPath"/>. A query that one good segment covers pays for none after the first.
/// One instance serves one thread.
/// </summary>
/// <param name="findings">The query's.</param>
/// <param name="evidence">Says which segments are worth searching beside.</param>
/// <param name="events">Null without alignment.</param>
/// <param name="sources">Those that this run has, besides the full search.</param>
/// <param name="shortestRecord">The fewest bases that could be reported on their own.</param>
/// <param name="hasSparserSeeds">Whether the full search has clearly fewer seeds than minimap2's would.</param>
internal sealed class GapPlanner(Findings findings, Evidence evidence, EventScores? events, IReadOnlySet<ReadPath> sources,
    int shortestRecord, bool hasSparserSeeds)
{
    /// <summary>A chain of fewer anchors may owe its place to the luck of the seeds.</summary>
    public const int SureAnchors = 10;

    // Fewer bases cannot be told from chance within a few kilobases.
    private const int ShortestGap = 32;

    // A segment is a gap's neighbour if it ends this near to it. The read's other placements end there too, and deserve the same search.
    private const int NeighbourSlack = 100, MostNeighbours = 12;

    // A segment that is found nearby may leave a smaller gap beside it, or lead to a new neighbourhood.
    private const int MostNearbyRounds = 3;

    // A read lies in a tandem array if it matches one place in so many ways, or if one in so many of its bases is too frequent to look up.
    private const int FewestRegisters = 4, RepeatOneIn = 8;

    // A way with less than this share of the best one's score is only another copy of an interspersed repeat nearby.
    private const double LeastRegisterShare = 0.1;

    private readonly Queue<Gap> _queue = new();
    private readonly QueryCover _explained = new(), _searchedDensely = new();
    private readonly HashSet<Interval> _searchedNearby = [];
    private readonly List<Interval> _gaps = [];
    private ReadPath _last;
    private bool _hasTriedTandem;
    private int _nearbyRounds, _passedOver;

    private Interval Whole => new(0, findings.QueryLength);

    public void Begin()
    {
        _queue.Clear();
        _queue.Enqueue(new Gap(Whole, sources.Contains(ReadPath.Sampled) ? ReadPath.Sampled : ReadPath.FullSearch));
        _searchedDensely.Clear();
        _searchedNearby.Clear();
        _hasTriedTandem = false;
        _nearbyRounds = 0;
        _passedOver = int.MaxValue;
    }

    public bool TryNext(ReadOnlySpan<byte> letters, out Gap gap)
    {
        if (_queue.Count == 0)
            Plan(letters);
        bool hasNext = _queue.TryDequeue(out gap);
        _last = gap.Source;
        return hasNext;
    }

    private static bool EndsAt(Hit segment, Interval gap) =>
        (Math.Abs(segment.QueryEnd - gap.Start) <= NeighbourSlack && segment.QueryStart < gap.Start)
        || (Math.Abs(segment.QueryStart - gap.End) <= NeighbourSlack && segment.QueryEnd > gap.End);

    private static bool IsWellAnchored(Hit segment) => segment.AnchorCount >= SureAnchors || segment.IsInversion;

    private void Plan(ReadOnlySpan<byte> letters)
    {
        if (_last == ReadPath.Sampled && findings.Candidates.IsEmpty)
        {
            _queue.Enqueue(new Gap(Whole, ReadPath.FullSearch));
            return;
        }
        Span<Hit> segments = CollectionsMarshal.AsSpan(findings.Segments);
        segments.Sort(HitRanker.BestFirst);
        if (!_hasTriedTandem && sources.Contains(ReadPath.TandemSearch) && segments.Length > 0 && findings.SameTarget < 0)
        {
            _hasTriedTandem = true;
            PlanTandem(segments[0]);
            if (_queue.Count > 0)
                return;
        }
        if (segments is [Hit best, ..] && letters.Length - best.QuerySpan < ShortestGap && IsWellAnchored(best))
            return;
        bool isCredible = segments is [Hit first, ..] && evidence.Weigh(first, letters, null).Least >= Evidence.Credible;

        // The last second choice may have been cut in its turn, and have unmasked another.
        if (sources.Contains(ReadPath.SecondChoice) && _last < ReadPath.DenseSearch && (isCredible || _passedOver == int.MaxValue)
            && findings.PassedOver.Count > 0 && findings.PassedOver.Count < _passedOver)
        {
            _passedOver = findings.PassedOver.Count;
            _queue.Enqueue(new Gap(Whole, ReadPath.SecondChoice));
        }
        // A sequence that is compared with its own kind is mostly unexplained, and that says nothing about what was missed.
        if (_queue.Count == 0 && sources.Contains(ReadPath.DenseSearch) && findings.SameTarget < 0)
            PlanDense(segments, isCredible ? segments[0] : null);
        if (_queue.Count == 0 && sources.Contains(ReadPath.NearbySearch) && findings.SameTarget < 0 && isCredible
            && _nearbyRounds++ < MostNearbyRounds)
            PlanNearby(segments, letters);
    }

    private bool LiesInArray(Hit best)
    {
        int registers = 0;
        for (int i = 0; i < findings.Candidates.Length; i++)
            registers += best.Meets(findings.ChainOf(i)) && findings.Candidates[i].Score >= LeastRegisterShare * best.ChainScore ? 1 : 0;
        return registers >= FewestRegisters || findings.RepeatLength > findings.QueryLength / RepeatOneIn;
    }

    // A change of register shows as a long indel, as a break, or as an interval that diverges more than the rest of the read.
    private void PlanTandem(Hit best)
    {
        if (best.QuerySpan > Evidence.LongestRepeat && findings.QueryLength <= TandemSearch.LongestQuery && LiesInArray(best)
            && (findings.QueryLength - best.QuerySpan > NeighbourSlack || best.HasLongIndel || events!.HasDivergentWindow(best)))
            _queue.Enqueue(new Gap(Whole, ReadPath.TandemSearch, best));
    }

    private void PlanDense(ReadOnlySpan<Hit> segments, Hit? credible)
    {
        _explained.Clear();
        foreach (Hit segment in segments)
        {
            if (IsWellAnchored(segment) && findings.Candidates[segment.ChainIndex].Source != ReadPath.NearbySearch)
                Explain(segment);
        }
        _explained.ListHoles(findings.QueryLength, Math.Clamp(findings.QueryLength, 1, ShortestGap), _gaps);
        foreach (Interval gap in _gaps)
        {
            if (_searchedDensely.HoldsMostOf(gap) || gap.Length < Math.Min(shortestRecord, findings.QueryLength)
                || !EarnsDenseSearch(gap, credible))
                continue;
            _searchedDensely.Add(gap);
            _queue.Enqueue(new Gap(gap, ReadPath.DenseSearch, credible));
        }
    }

    private bool EarnsDenseSearch(Interval gap, Hit? credible)
    {
        // A true place would have had more seeds than the relative that was found.
        if (credible is null && findings.TurnedAway.HoldsMostOf(gap))
            return false;
        // In an array a chain stops where its seeds give out. Without the bases, nothing shows that it does not simply go on.
        if (credible is { IsAligned: false } && gap.Length <= credible.QuerySpan && LiesInArray(credible))
            return false;
        // A long gap has had as many seeds as minimap2 would give it, unless ours are sparser.
        return gap.Length <= (credible is null ? DenseSearch.LongestInFull : DenseSearch.WindowLength) || hasSparserSeeds
            || evidence.IsSensitive;
    }

    // A short or distant match elsewhere leaves its gap open, because the same repeat may also lie nearby.
    private void PlanNearby(ReadOnlySpan<Hit> segments, ReadOnlySpan<byte> letters)
    {
        Hit? witness = evidence.WitnessAmong(segments, letters);
        _explained.Clear();
        foreach (Hit segment in segments)
        {
            if (segment.ChainIndex == segments[0].ChainIndex || findings.Candidates[segment.ChainIndex].Source == ReadPath.NearbySearch
                || (segment.QuerySpan > Evidence.LongestRepeat && Evidence.IsAsClose(segment, segments[0])))
                Explain(segment);
        }
        _explained.ListHoles(findings.QueryLength, ShortestGap, _gaps);
        foreach (Interval gap in _gaps)
        {
            int room = _searchedNearby.Add(gap) ? MostNeighbours : 0;
            for (int i = 0; i < segments.Length && room > 0; i++)
            {
                if (EndsAt(segments[i], gap) && segments[i].Matches >= shortestRecord
                    && evidence.Weigh(segments[i], letters, witness).Least >= Evidence.Credible)
                {
                    _queue.Enqueue(new Gap(gap, ReadPath.NearbySearch, segments[i]));
                    room--;
                }
            }
        }
    }

    private void Explain(Hit segment)
    {
        if (!_explained.HoldsMostOf(segment.Query))
            _explained.Add(segment.Query);
    }
}
