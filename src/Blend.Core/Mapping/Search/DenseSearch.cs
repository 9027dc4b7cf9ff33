using Blend.Chaining;
using Blend.Hits;
using Blend.Indexing;

namespace Blend.Mapping.Search;

/// <summary>How far a stretch of a query is a repeat in the targets, from 0 to 1.</summary>
/// <param name="Unsearched">The share of its bases under seeds too frequent to use, where rivals may have been missed.</param>
/// <param name="Common">The share of its seeds that occur too often for unique sequence.</param>
internal readonly record struct Repetition(double Unsearched, double Common);

/// <summary>
/// The slower way to look a stretch of a query up. An error can keep a seed from being the query's minimizer although the seed itself
/// is intact and in the index, and the ends of a short query lie in no whole window. So this looks up every seed, and keeps chains that
/// are too small for the usual search. One instance serves one thread.
/// </summary>
/// <param name="options">Those of the usual search, with the least chain that is wanted here.</param>
internal sealed class DenseSearch(SearchOptions options, Reference reference, RunCounters counters, PairLedger? ledger)
{
    /// <summary>A chain of fewer anchors may owe its place to the luck of the seeds, and its stretch is searched again.</summary>
    public const int SureAnchors = 10;

    /// <summary>A longer stretch has so many minimizers that it gains nothing from more seeds.</summary>
    public const int LongestStretch = 20_000;

    // Beyond this length a third of the usual window finds nearly as much, and turns a foreign read away far sooner.
    private const int LongestInFull = 1500;

    private readonly int _mostOfUnique = reference.MostOccurrencesIfUnique(options.Seeds);
    private readonly SeedCoverage _coverage = new(options.Seeds);
    private StretchChainer? _full, _thinned;

    /// <summary>Fills the set with the chains of a stretch.</summary>
    public Repetition Find(ReadOnlySpan<byte> letters, Interval stretch, int sameTarget, ChainSet set)
    {
        StretchChainer chainer = stretch.Length <= LongestInFull ? _full ??= WithWindow(1)
            : _thinned ??= WithWindow((options.Seeds.Window + 2) / 3);
        int lastStart = Math.Max(stretch.Start, stretch.End - options.Seeds.MatchedLength + 1);
        chainer.Find(letters, stretch.Start..lastStart, sameTarget, reference.CutOff, set, _coverage);
        return new Repetition(Math.Min(1, (double)_coverage.RepeatLength / Math.Max(1, stretch.Length)),
            chainer.ShareOfSeedsOver(_mostOfUnique));
    }

    private StretchChainer WithWindow(int window)
    {
        SearchOptions own = options.Seeds.HasFixedSeeds ? options with { Seeds = options.Seeds with { Window = window } } : options;
        return new StretchChainer(own, reference, counters, ledger);
    }
}
