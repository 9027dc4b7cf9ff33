using System.Runtime.InteropServices;
using Blend.Chaining;
using Blend.Hits;
using Blend.Indexing;
using Blend.Mapping.Search;
using Blend.Mapping.Tiles;

namespace Blend.Mapping.Gaps;

/// <summary>
/// The slower way to look a gap up in the index. An error can keep a seed from being the query's minimizer although the seed itself is
/// intact and in the index, and the ends of a short query lie in no whole window. So this looks up far more. Where the bases are at
/// hand, even one match earns a probe. One instance serves one thread.
/// </summary>
internal sealed class DenseSearch(Findings findings, SearchOptions options, ChainProbe? probe, Reference reference, ReadTrace trace)
{
    /// <summary>Beyond this length a third of the usual minimizer window finds nearly as much, and far sooner.</summary>
    public const int LongestInFull = 1500;

    /// <summary>A longer gap is searched in windows of this length, which bounds the memory.</summary>
    public const int WindowLength = 20_000;

    // A seed that is the least of a whole window in the target is nearly always the least of three in the query.
    private const int DensestWindow = 3;

    // A large genome has a chance match for nearly every short seed, so only the best of the small chains are probed.
    // Each chain that is kept counts as several, since only a few are aligned.
    private const int MostProbes = 48, ProbesPerKept = 8;

    // A chain of so many anchors is no chance match.
    private const int TrustedAnchors = 3;

    private readonly SeedCoverage _coverage = new(options.Seeds);
    private readonly ChainSet _found = new();
    private readonly List<Hit> _passedOver = [];
    private StretchChainer? _full, _thinned, _strict;

    /// <summary>Adds the gap's new chains to the findings. Returns the share of its bases under seeds too frequent to use.</summary>
    public double Find(ReadOnlySpan<byte> letters, Gap gap)
    {
        // Over a very long gap, single matches are too many to look at.
        int thinned = (options.Seeds.Window + 2) / 3;
        bool isVeryLong = gap.Query.Length > WindowLength;
        StretchChainer chainer = isVeryLong ? _strict ??= With(thinned, TrustedAnchors)
            : gap.Query.Length > LongestInFull ? _thinned ??= With(thinned, 1)
            : _full ??= With(Math.Min(DensestWindow, options.Seeds.Window), 1);
        // With nothing credible beside it, a weak hit counts only if it explains the whole read, and a long one that does has more seeds.
        bool probes = probe is not null && (gap.Neighbour is not null || options.Evidence.IsSensitive || letters.Length <= LongestInFull);
        _passedOver.Clear();
        foreach (Hit other in CollectionsMarshal.AsSpan(findings.PassedOver))
        {
            if (gap.Query.Overlap(other.Query) > 0 && !gap.Query.HoldsMostOf(other.Query))
                _passedOver.Add(other);
        }
        int lastStart = Math.Max(gap.Query.Start, gap.Query.End - options.Seeds.MatchedLength + 1), unsearched = 0;
        for (int from = gap.Query.Start, to; from < lastStart; from = to)
        {
            to = lastStart - from < 2 * WindowLength ? lastStart : from + WindowLength;
            chainer.Find(letters, from..to, -1, reference.CutOff, _found, _coverage);
            unsearched += _coverage.RepeatLength;
            Keep(probes ? MostProbes : 0);
        }
        return Math.Min(1, (double)unsearched / Math.Max(1, gap.Query.Length));
    }

    private void Keep(int probes)
    {
        Span<Chain> chains = CollectionsMarshal.AsSpan(_found.Chains);
        chains.Sort(Chain.BestFirst);
        foreach (ref Chain chain in chains)
        {
            bool isPromising = probe is null ? findings.Scale.Accepts(chain)
                : chain.AnchorCount >= TrustedAnchors || (probes-- > 0 && probe.LooksRelated(_found, chain));
            if (!isPromising || IsEndOfPassedOver(chain))
                continue;
            findings.Chains.Add(_found, chain);
            probes -= ProbesPerKept;
        }
    }

    // A chain that lies mostly outside the gap has been judged already. Its end alone must not come back as a hit of its own.
    private bool IsEndOfPassedOver(in Chain chain)
    {
        foreach (Hit other in _passedOver)
        {
            if (other.Meets(chain) && other.Query.HoldsMostOf(Interval.Of(chain, findings.QueryLength)))
                return true;
        }
        return false;
    }

    private StretchChainer With(int window, int anchorsIfAligned) => new(
        options with
        {
            Seeds = options.Seeds.HasFixedSeeds ? options.Seeds with { Window = window } : options.Seeds,
            Chains = probe is null
                ? options.Chains with { MinAnchors = Math.Min(2, options.Chains.MinAnchors) }
                : options.Chains with { MinAnchors = anchorsIfAligned, MinScore = 0 },
        },
        reference, trace, null);
}
