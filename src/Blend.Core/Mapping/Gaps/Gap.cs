using Blend.Hits;

namespace Blend.Mapping.Gaps;

/// <summary>An interval of the query that is still unexplained, and the way to search for it next.</summary>
/// <param name="Query">The interval.</param>
/// <param name="Source">Where its candidates are to come from.</param>
/// <param name="Neighbour">A credible segment of the query, if there is one. For a nearby search it ends at the gap.</param>
internal readonly record struct Gap(Interval Query, ReadPath Source, Hit? Neighbour = null)
{
    public override string ToString() => $"query {Query}: " + Source switch
    {
        ReadPath.Sampled => "a sample of its seeds, which is enough for most reads",
        ReadPath.FullSearch => "all its minimizers",
        ReadPath.SecondChoice => "the chains that were passed over, since the segments leave some of it unexplained",
        ReadPath.TandemSearch => "every word of its tandem array, since the best segment may have left the right register",
        ReadPath.DenseSearch => "denser seeds, since no well-anchored segment explains it",
        _ => $"the target beside the credible segment at query {Neighbour!.Query}, without the index",
    };
}
