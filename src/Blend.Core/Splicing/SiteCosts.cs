using Blend.Alignment;
using Blend.Mapping.Tiles;
using Blend.Sequences;

namespace Blend.Splicing;

/// <summary>The strands of the target that a gene may lie on.</summary>
[Flags]
internal enum GeneStrand
{
    Plus = 1,
    Minus = 2,
    Either = Plus | Minus,
}

/// <summary>One end of an intron, as the value of a <see cref="Mark"/>.</summary>
/// <param name="Strand">The strand of its gene.</param>
/// <param name="IsClosing">Whether the intron lies before it on the target, rather than after.</param>
/// <param name="Score">What an outside model says of it, which is kept to a hundredth.</param>
internal readonly record struct Site(GeneStrand Strand, bool IsClosing, double Score = 0)
{
    public int Packed => ((int)Math.Round(Math.Clamp(Score, -1e5, 1e5) * 100) << 3) | (IsClosing ? 4 : 0) | (int)Strand;

    public static Site Of(Mark mark) => new((GeneStrand)(mark.Value & 3), (mark.Value & 4) != 0, (mark.Value >> 3) / 100.0);
}

/// <summary>
/// Prices the ends of introns, called sites, from their signals (the intron's first and last three bases) and from annotation. Along the
/// target an intron opens and closes; which of these is the donor depends on the gene's strand. One instance serves one thread.
/// </summary>
internal sealed class SiteCosts
{
    private const int A = 0, C = 1, G = 2, T = 3, Codes = 5, Triplets = Codes * Codes * Codes;

    // The graded model's costs, on minimap2's scale. The rarer a signal is in vertebrates, the more it costs.
    private const int OddFlank = 3, GcDonor = 5, MinorSignal = 7, NoSignal = 10;

    private readonly SpliceOptions _options;
    private readonly SequenceCatalog _catalog;
    private readonly int _highestScore, _unscored;

    // By strand, and then by the intron's first or last three bases.
    private readonly short[] _openings = new short[2 * Triplets], _closings = new short[2 * Triplets];
    private int _target;

    public SiteCosts(SpliceOptions options, Scoring scoring, SequenceCatalog catalog)
    {
        _options = options;
        _catalog = catalog;
        IntronCost = scoring.LongGapOpen;
        _highestScore = Math.Max(0, scoring.LongGapOpen - scoring.GapOpen);
        _unscored = options.ScoredSites is null ? 0 : options.UnscoredSiteCost;
        for (int triplet = 0; triplet < Triplets && HeedsSignals; triplet++)
        {
            int first = triplet / (Codes * Codes), second = triplet / Codes % Codes, third = triplet % Codes;
            _openings[triplet] = Donor(first, second, third);
            _closings[triplet] = Acceptor(first, second, third);
            (first, second, third) = (T - third, T - second, T - first);
            _openings[Triplets + triplet] = Acceptor(first, second, third);
            _closings[Triplets + triplet] = Donor(first, second, third);
        }
        int bestSite = (options.KnownSites is null ? 0 : options.KnownSiteBonus) + (options.ScoredSites is null ? 0 : _highestScore / 2);
        LikelyCheapest = IntronCost - (2 * bestSite);
    }

    /// <summary>What an intron costs apart from its sites.</summary>
    public int IntronCost { get; }

    /// <summary>The least that an intron costs, unless an outside model scores its sites uncommonly high.</summary>
    public int LikelyCheapest { get; }

    /// <summary>The strands that the current chain's gene may lie on.</summary>
    public GeneStrand Allowed { get; private set; }

    /// <summary>The annotated sites of the current target.</summary>
    public ReadOnlySpan<Mark> Known => _options.KnownSites is { } sites ? sites.On(_catalog.Name(_target)) : [];

    /// <summary>False under <c>-un</c>.</summary>
    public bool HeedsSignals => _options.Sense != TranscriptSense.Ignored;

    /// <summary>The first two bases of a GT-AG intron, as they read on the target's forward strand.</summary>
    public static ReadOnlySpan<byte> CanonicalStart(GeneStrand strand) => strand == GeneStrand.Plus ? [G, T] : [C, T];

    /// <summary>Its last two.</summary>
    public static ReadOnlySpan<byte> CanonicalEnd(GeneStrand strand) => strand == GeneStrand.Plus ? [A, G] : [A, C];

    /// <summary>Sets the chain whose introns are priced next.</summary>
    public void Select(int target, bool isReverse)
    {
        _target = target;
        Allowed = _options.Sense switch
        {
            TranscriptSense.Both => GeneStrand.Either,
            TranscriptSense.Ignored => GeneStrand.Plus,
            _ => _options.Sense == TranscriptSense.Reverse == isReverse ? GeneStrand.Plus : GeneStrand.Minus,
        };
    }

    /// <summary>Fills in the columns of the target's bases from <paramref name="from"/> on, for a gene on one strand.</summary>
    public void Describe(in Strands strands, int from, GeneStrand strand, Span<SplicedColumn> columns)
    {
        DescribeSignals(strands.Target, from, strand, IntronCost + _unscored, _unscored, columns);
        GeneStrand heeded = HeedsSignals ? strand : GeneStrand.Either;
        if (_options.KnownSites is not null)
            Favour(Known, strands.Origin + from, heeded, columns, areScored: false);
        if (_options.ScoredSites is { } scored)
            Favour(scored.On(_catalog.Name(_target)), strands.Origin + from, heeded, columns, areScored: true);
    }

    /// <summary>The same without annotation, and with what opening and closing an intron cost apart from the signals.</summary>
    public void DescribeSignals(ReadOnlySpan<byte> target, int from, GeneStrand strand, int open, int close, Span<SplicedColumn> columns)
    {
        int table = strand == GeneStrand.Minus ? Triplets : 0;
        for (int i = 0; i < columns.Length; i++)
        {
            int at = from + i;
            int opening = open + _openings[table + Triplet(target, at)], closing = close + _closings[table + Triplet(target, at - 2)];
            columns[i] = new SplicedColumn(at, target[at], (short)opening, (short)closing);
        }
    }

    /// <summary>
    /// The whole cost of the introns in an alignment that starts at <paramref name="at"/>, and the one of the given strands that makes it
    /// least, which is <see cref="GeneStrand.Either"/> in a tie.
    /// </summary>
    public (int Cost, GeneStrand Strand) OfIntrons(in Strands strands, int at, ReadOnlySpan<CigarOp> ops, GeneStrand strand)
    {
        if (strand != GeneStrand.Either)
            return (CostOn(strand, strands, at, ops), strand);
        int plus = CostOn(GeneStrand.Plus, strands, at, ops), minus = CostOn(GeneStrand.Minus, strands, at, ops);
        return (Math.Min(plus, minus), plus == minus ? GeneStrand.Either : plus < minus ? GeneStrand.Plus : GeneStrand.Minus);
    }

    private static int Triplet(ReadOnlySpan<byte> target, int at) =>
        at >= 0 && at + 2 < target.Length ? (((target[at] * Codes) + target[at + 1]) * Codes) + target[at + 2] : Triplets - 1;

    private int CostOn(GeneStrand strand, in Strands strands, int at, ReadOnlySpan<CigarOp> ops)
    {
        Span<SplicedColumn> ends = stackalloc SplicedColumn[2];
        int cost = 0;
        foreach (CigarOp op in ops)
        {
            if (op.Kind == CigarKind.Skip)
            {
                Describe(strands, at, strand, ends[..1]);
                Describe(strands, at + op.Length - 1, strand, ends[1..]);
                cost += ends[0].Opening + ends[1].Closing;
            }
            at += op.TargetLength;
        }
        return cost;
    }

    // A site that is listed more than once counts once, at its best. Going backwards meets that entry first.
    private void Favour(ReadOnlySpan<Mark> marks, int from, GeneStrand strand, Span<SplicedColumn> columns, bool areScored)
    {
        marks = PositionTable.Between(marks, from, (int)Math.Min(int.MaxValue, from + columns.Length + 1L));
        for (int i = marks.Length - 1, opened = -1, closed = -1; i >= 0; i--)
        {
            Site site = Site.Of(marks[i]);
            int column = marks[i].Position - from - (site.IsClosing ? 1 : 0);
            if ((site.Strand & strand) == 0 || (uint)column >= (uint)columns.Length || column == (site.IsClosing ? closed : opened))
                continue;
            double scaled = Math.Round(site.Score * _options.SiteScoreScale, MidpointRounding.AwayFromZero);
            int gain = areScored ? _unscored + (int)Math.Clamp(scaled, -_highestScore, _highestScore) : _options.KnownSiteBonus;
            if (site.IsClosing)
            {
                closed = column;
                columns[column].Closing = (short)(columns[column].Closing - gain);
            }
            else
            {
                opened = column;
                columns[column].Opening = (short)(columns[column].Opening - gain);
            }
        }
    }

    private short Donor(int first, int second, int flank) => (first, second) switch
    {
        (G, T) => Canonical(flank is A or G),
        (G, C) => NonCanonical(GcDonor),
        (A, T) => NonCanonical(MinorSignal),
        _ => NonCanonical(NoSignal),
    };

    private short Acceptor(int flank, int first, int second) => (first, second) switch
    {
        (A, G) => Canonical(flank is C or T),
        (A, C) => NonCanonical(MinorSignal),
        _ => NonCanonical(NoSignal),
    };

    private short Canonical(bool hasUsualFlank)
    {
        if (hasUsualFlank || !_options.ScoresFlanks)
            return 0;
        return (short)(_options.Model == SpliceModel.Graded ? OddFlank : _options.NonCanonicalCost / 2);
    }

    private short NonCanonical(int graded) => (short)(_options.Model == SpliceModel.Graded ? graded : _options.NonCanonicalCost);
}
