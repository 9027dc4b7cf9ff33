using System.Runtime.InteropServices;
using Blend.Chaining;
using Blend.Hits;
using Blend.Mapping.Search;
using Blend.Sequences;

namespace Blend.Mapping.Gaps;

/// <summary>A chain that one of the searches found. Its number is the chain's.</summary>
/// <param name="Source">That search.</param>
/// <param name="Query">Where it lies on the query.</param>
/// <param name="Score">Its score on minimap2's scale, whatever seeds it is made of.</param>
/// <param name="Unsearched">The share of the searched bases that lay under seeds too frequent to use.</param>
/// <param name="Context">The candidate that vouches for its place: itself, or for a nearby one its neighbour's.</param>
internal readonly record struct Candidate(ReadPath Source, Interval Query, int Score, double Unsearched, int Context);

/// <summary>What is known of one query so far: every candidate, chosen or not, and the segments that some have become.</summary>
internal sealed class Findings(SearchOptions options, AltTargets alts, SequenceCatalog targets)
{
    private readonly Minimap2Scale _nearbyScale =
        new(LocalSeeder.Seeds with { StandsFor = options.Seeds.StandsFor ?? options.Seeds }, options.Chains);

    private readonly List<Candidate> _candidates = [];
    private readonly IntervalBins _bins = new();
    private Predicate<Chain>? _isRejected;
    private uint _nameHash;

    public Minimap2Scale Scale { get; } = new(options.Seeds, options.Chains);

    public ChainSet Chains { get; } = new();

    public ReadOnlySpan<Candidate> Candidates => CollectionsMarshal.AsSpan(_candidates);

    /// <summary>The estimates of the whole query's candidates that have not been chosen.</summary>
    public List<Hit> PassedOver { get; } = [];

    /// <summary>Without alignment, the chosen estimates stand in for segments.</summary>
    public List<Hit> Segments { get; } = [];

    /// <summary>The intervals whose best candidates proved to be only relatives of the query.</summary>
    public QueryCover TurnedAway { get; } = new();

    public HitPool Pool { get; } = new();

    public int QueryLength { get; private set; }

    /// <summary>The query bases under seeds that were too frequent for the first search.</summary>
    public int RepeatLength { get; set; }

    /// <summary>The target that is the query itself, or -1.</summary>
    public int SameTarget { get; private set; }

    public void Begin(int queryLength, uint nameHash, int sameTarget)
    {
        QueryLength = queryLength;
        SameTarget = sameTarget;
        _nameHash = nameHash;
        Chains.Clear();
        _candidates.Clear();
        _bins.Clear();
        PassedOver.Clear();
        Segments.Clear();
        TurnedAway.Clear();
        Pool.Clear();
    }

    /// <inheritdoc cref="IntervalBins.Near"/>
    public List<int> CandidatesNear(Interval interval) => _bins.Near(interval);

    public ref readonly Chain ChainOf(int candidate) => ref CollectionsMarshal.AsSpan(Chains.Chains)[candidate];

    public Span<Anchor> AnchorsOf(int candidate) => Chains.AnchorsOf(ChainOf(candidate));

    /// <summary>Drops the chains that minimap2 would not keep, before they are admitted.</summary>
    public void KeepAcceptedChains() => Chains.Chains.RemoveAll(_isRejected ??= chain => !Scale.Accepts(chain));

    /// <summary>One that reaches back past a circle's origin moves on a turn, since anchors have no negative positions.</summary>
    public void AddSegment(Hit segment)
    {
        if (segment.TargetStart < 0)
            Circles.Normalize(segment, targets);
        Segments.Add(segment);
    }

    public void RemoveSegmentsWithin(Interval interval) => Segments.RemoveAll(segment => interval.HoldsMostOf(segment.Query));

    /// <summary>Makes candidates of the chains that were added since the last call, and adds their estimates to a list.</summary>
    public void Admit(Gap gap, double unsearched, List<Hit> estimates)
    {
        bool isNearby = gap.Source == ReadPath.NearbySearch;
        for (int number = _candidates.Count; number < Chains.Chains.Count; number++)
        {
            Hit hit = Pool.Next().Estimate((isNearby ? _nearbyScale : Scale).Restated(ChainOf(number)), number, QueryLength);
            hit.Score = alts.Discounted(hit.Target, hit.ChainScore);
            hit.TieBreak = TieBreaks.Of(_nameHash, hit.Target, hit.TargetEnd);
            int context = isNearby || gap.Source == ReadPath.TandemSearch ? _candidates[gap.Neighbour!.ChainIndex].Context : number;
            _candidates.Add(new Candidate(gap.Source, hit.Query, hit.Score, unsearched, context));
            _bins.Add(hit.Query);
            estimates.Add(hit);
        }
    }

    /// <summary>What a candidate's anchors in a query interval add to its score. A long indel there can make that negative.</summary>
    public int ScoreWithin(int candidate, Interval interval)
    {
        ref readonly Candidate own = ref Candidates[candidate];
        if (own.Query.Overlap(interval) == own.Query.Length)
            return own.Score;
        ref readonly Chain chain = ref ChainOf(candidate);
        (int start, int end) = interval.On(chain.IsReverse, QueryLength);
        return (int)((long)own.Score * Anchor.ScoreWithin(AnchorsOf(candidate), start, end) / Math.Max(1, chain.Score));
    }

    /// <summary>Whether a chain leads to a hit: the hit pairs the bases of the chain's middle anchor among those that both span.</summary>
    public bool LeadsTo(ChainSet set, in Chain chain, Hit hit)
    {
        bool isCircle = targets.IsCircular(hit.Target);
        if (!(isCircle ? hit.Meets(chain.Target, chain.IsReverse, int.MinValue, int.MaxValue) : hit.Meets(chain)))
            return false;
        ReadOnlySpan<Anchor> anchors = set.AnchorsOf(chain);
        Interval span = hit.Query.On(hit.IsReverse, QueryLength);
        anchors = anchors[Anchor.CountEndingBy(anchors, span.Start)..Anchor.CountEndingBy(anchors, span.End)];
        if (anchors.IsEmpty)
            return false;
        Anchor middle = anchors[anchors.Length / 2];
        if (hit.IsAligned)
        {
            // On a circle the two may lie some turns apart.
            int length = targets.Length(hit.Target), expected = hit.TargetStart + middle.QueryEnd - span.Start;
            int turns = isCircle ? (int)Math.Round((double)(expected - middle.TargetEnd) / length) : 0;
            return hit.Passes(middle.QueryEnd - 1, middle.TargetEnd - 1 + (turns * length), QueryLength);
        }
        ReadOnlySpan<Anchor> own = AnchorsOf(hit.ChainIndex);
        Anchor nearest = own[Math.Max(0, Anchor.CountEndingBy(own, middle.QueryEnd) - 1)];
        return Breakpoint.IsDrift(middle.Diagonal - nearest.Diagonal, Math.Abs(middle.QueryEnd - nearest.QueryEnd));
    }

    /// <summary>Denser seeds show better how well a segment is anchored, and its competitors will be measured by them too.</summary>
    public void ReinforceSegments(List<Hit> estimates)
    {
        foreach (Hit estimate in estimates)
        {
            if (SegmentOf(Chains, ChainOf(estimate.ChainIndex)) is not { } segment)
                continue;
            segment.AnchorCount = Math.Max(segment.AnchorCount, estimate.AnchorCount);
            segment.ChainScore = Math.Max(segment.ChainScore, estimate.ChainScore);
        }
    }

    /// <summary>The segment that a chain leads to, or null.</summary>
    public Hit? SegmentOf(ChainSet set, in Chain chain)
    {
        foreach (Hit segment in Segments)
        {
            if (LeadsTo(set, chain, segment))
                return segment;
        }
        return null;
    }
}
