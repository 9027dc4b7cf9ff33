using Blend.Alignment;
using Blend.Chaining;
using Blend.Hits;
using Blend.Sequences;

namespace Blend.Mapping.Tiles;

/// <summary>
/// Cheap tests of a small chain. Each extends its middle anchor in a narrow band, and gives up soon, at a tenth of the cost of an
/// alignment. One instance serves one thread.
/// </summary>
/// <param name="source">Holds the query.</param>
/// <param name="isOn">If not, every chain passes.</param>
internal sealed class ChainProbe(StrandSource source, bool isOn)
{
    // Over so many bases each way, an extension gains a few by chance, and in a read with 20 % errors about a third.
    private const int ShortReach = 48, LeastGain = 10;

    private const int LongReach = 1000;

    // The scores for noisy reads, whatever the run's own: a probe must not turn away what an alignment would keep.
    private static readonly Scoring Lenient = new(1, 2, 2, 1, 2, 1);

    private readonly EndExtender _short =
        new(new PairAligner(Lenient), Lenient, new ExtensionLimits(ByteExtender.NarrowBand, 16, 0), ShortReach);

    private readonly EndExtender _long = new(new PairAligner(Lenient), Lenient, new ExtensionLimits(48, 20, 0), LongReach);
    private readonly Hit _trial = new();

    /// <summary>Whether the bases beside the anchor agree too.</summary>
    public bool LooksRelated(ChainSet set, in Chain chain) => !isOn || Extend(set, chain, _short, ShortReach, finishes: false) >= LeastGain;

    /// <summary>
    /// A rough alignment for an estimate, which lasts until the next call. Null if it cannot stand for the real one: it falls short of the
    /// chain's other anchors, or was stopped by its reach.
    /// </summary>
    public Hit? RoughAlignment(ChainSet set, Hit estimate)
    {
        if (!isOn)
            return null;
        Extend(set, set.Chains[estimate.ChainIndex], _long, LongReach, finishes: true);
        _trial.AnchorCount = estimate.AnchorCount;
        _trial.ChainScore = estimate.ChainScore;
        return _trial.QuerySpan < LongReach && _trial.Query.HoldsMostOf(estimate.Query) ? _trial : null;
    }

    // Returns the score that the two extensions gain.
    private int Extend(ChainSet set, in Chain chain, EndExtender extender, int reach, bool finishes)
    {
        Anchor anchor = set.AnchorsOf(chain)[chain.AnchorCount / 2];
        int span = Math.Min(anchor.Span, anchor.TargetEnd), queryStart = anchor.QueryEnd - span;
        Strands strands = source.Fetch(chain.Target, chain.IsReverse,
            anchor.TargetEnd - span - extender.TargetReach(Math.Min(reach, queryStart)),
            (long)anchor.TargetEnd + extender.TargetReach(Math.Min(reach, source.QueryLength - anchor.QueryEnd)));
        int targetEnd = anchor.TargetEnd - strands.Origin;
        Cigar cigar = _trial.Reset().Cigar;
        Extension left = extender.Left(strands.Query[..queryStart], strands.Target[..(targetEnd - span)], cigar);
        cigar.Append(CigarKind.Match, span);
        Extension right = extender.Right(strands.Query[anchor.QueryEnd..], strands.Target[targetEnd..], cigar);
        if (finishes)
            strands.Finish(_trial, queryStart - left.QueryLength, targetEnd - span - left.TargetLength, Lenient);
        return left.Score + right.Score;
    }
}
