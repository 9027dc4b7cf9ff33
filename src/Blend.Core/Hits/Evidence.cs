using Blend.Indexing;
using Blend.Seeding;

namespace Blend.Hits;

/// <summary>Phred scores against the two ways in which a hit can be wrong although no other place in the reference is as good.</summary>
/// <param name="Relative">Against its coming from a relative that the reference lacks: another Alu, a paralog, another species.</param>
/// <param name="Chance">Against the bases agreeing by chance, or as any two microsatellites do.</param>
internal readonly record struct Weight(double Relative, double Chance)
{
    public double Least => Math.Min(Relative, Chance);

    /// <summary>MAPQ, given the Phred score against another place. It stays above 0, which means that another place is as good.</summary>
    public int Cap(int elsewhere) => (int)Math.Clamp(Least, Math.Min(1, elsewhere), elsewhere);

    public override string ToString() =>
        $"{Math.Clamp(Relative, 0, 99):F0} against a relative that the reference lacks, {Math.Clamp(Chance, 0, 99):F0} against chance";
}

/// <summary>
/// Weighs whether a hit shows where its bases come from. Every mapper asks it whether a hit is reported, whether a piece is joined,
/// whether a slower search is worth starting, and for a cap on MAPQ. One instance serves one thread.
/// </summary>
/// <remarks>
/// Sequencing errors make about as many gaps as mismatches, and evolution makes ten mismatches for each gap. So a hit's own gaps say
/// how many mismatches the read's errors explain, and a repeat cannot vouch for itself. With <c>excess</c> for the mismatches beyond
/// those, in standard deviations, the Phred score against a relative is
/// <code>
///   60 + a log10(length / 250) + clamp(10 − 8 excess, b, 10) − (35 repeat + c open ends) × clamp(1 + excess, 0, 1)
/// </code>
/// The weights are fitted to reads of known origin, own and foreign; docs/internals/architecture.md says which.
/// </remarks>
internal sealed class Evidence(EvidenceOptions options, SeedOptions seeds, Reference reference)
{
    /// <summary>A piece up to this long may be no more than an interspersed repeat.</summary>
    public const int LongestRepeat = 1000;

    /// <summary>A hit with this weight is reported, and worth searching beside.</summary>
    public const int Credible = 10;

    /// <summary>A hit with this weight vouches for the read's other hits, and for a variant beside it.</summary>
    public const int BeyondDoubt = 30;

    // minimap2 finds a long read's chain of the first score by default. With the second, a doubtful hit is still reported, at a low MAPQ.
    private const int SeededScore = 40, WellSeededScore = 80;

    // A short read has no chain. It is well seeded with the first number of anchors, and fully with the second; a pair needs twice that.
    private const int WellSeededAnchors = 3, FullAnchors = 10;

    // The most that real and simulated long reads have, on average.
    private const double MismatchesPerGap = 1.25;

    // The terms of the formula above. Most relatives are no longer than an Alu.
    private const double UsualLength = 250, IfClose = 10, PerDeviation = 8, IfRepeat = 35;

    // Copies of an old repeat share few seeds. A place counts fully as a repeat if this share of its seeds occur elsewhere.
    private const double RepeatSeeds = 0.1;

    // The repeat share is not measured where it could change the weight by less than this.
    private const double WorthMeasuring = 5;

    // Copies of an interspersed repeat agree at about 87 % of their bases, so a flank made of them is worth a tenth as much.
    private const double RepeatDiscount = 0.9;

    // A join changes a sure record, so it may be false only once in a million tries.
    private const double JoinPhred = 60;

    // Even an accurate read has a difference now and then, and a variant or two.
    private const double LeastErrorRate = 0.003;

    // A short read says less, so its length and its differences count for more. Its end, though, is often an adapter or a poor tail.
    private readonly Terms _terms = options.IsForShortReads ? new Terms(240, -50, 50, 15) : new Terms(25, -25, 30, 30);

    private readonly MakeupGauge _gauge = new(seeds, reference);

    public bool IsSensitive => options.IsSensitive;

    /// <summary>Whether a piece has no more differences than the read's errors explain, as a piece beyond doubt shows them.</summary>
    public static bool IsAsClose(Hit piece, Hit witness)
    {
        double expected = Math.Max(LeastErrorRate, (double)Differences(witness) / Math.Max(1, witness.Matches)) * piece.Matches;
        // Error rates vary along a read, and the count varies by its square root.
        return Differences(piece) <= (1.5 * expected) + (3 * Math.Sqrt(expected)) + 1;
    }

    /// <summary>The best of some hits, which come best first, if it is beyond doubt. It shows the read's error rate.</summary>
    public Hit? WitnessAmong(ReadOnlySpan<Hit> hits, ReadOnlySpan<byte> letters) =>
        hits is [Hit best, _, ..] && Weigh(best, letters, null).Least >= BeyondDoubt ? best : null;

    /// <param name="hit">Aligned or not.</param>
    /// <param name="letters">The whole query.</param>
    /// <param name="witness">A hit of the same query that is beyond doubt, if there is one.</param>
    public Weight Weigh(Hit hit, ReadOnlySpan<byte> letters, Hit? witness) =>
        Weigh(Observe(hit, letters), new Placed(hit, letters), default, witness == hit ? null : witness);

    /// <summary>The weight of a proper pair, whose two hits count as one.</summary>
    public Weight Weigh(Hit hit, ReadOnlySpan<byte> letters, Hit mate, ReadOnlySpan<byte> mateLetters) =>
        Weigh(Observe(hit, letters).With(Observe(mate, mateLetters)), new Placed(hit, letters), new Placed(mate, mateLetters), null);

    /// <summary>Whether looking like a relative could keep a hit from being reported. A well-seeded one only gets a low MAPQ.</summary>
    public bool MayTurnAway(Hit hit) =>
        !options.IsSensitive && (options.IsForShortReads ? hit.AnchorCount < WellSeededAnchors : hit.ChainScore < WellSeededScore);

    public bool IsReported(Hit hit, Weight weight) =>
        options.IsSensitive || (weight.Chance >= Credible && (weight.Relative >= Credible || !MayTurnAway(hit)));

    /// <summary>Whether no flank as good would turn up by chance among the so many pairs of starting points near another piece.</summary>
    /// <param name="mayBeCopy">Whether it lies so far off the other's diagonal that it could be another copy of a repeat.</param>
    public bool IsBeyondChance(Hit flank, ReadOnlySpan<byte> letters, double startingPoints, bool mayBeCopy) =>
        IsBeyondChance(Observe(flank, letters), MakeupOf(flank, letters), startingPoints, mayBeCopy);

    /// <summary>The same for a flank that matches some target bases without a gap, beyond a long indel.</summary>
    public bool IsBeyondChance(int target, Interval bases, int mismatches, double startingPoints) => IsBeyondChance(
        new Observation(bases.Length, mismatches, 0, 0, 0, 0), _gauge.Of(target, bases.Start, bases.Length), startingPoints, true);

    /// <summary>The facts behind a hit's weight, in words.</summary>
    public string Explain(Hit hit, ReadOnlySpan<byte> letters, Hit? witness)
    {
        Makeup makeup = MakeupOf(hit, letters);
        Observation seen = Observe(hit, letters);
        return $"{Weigh(hit, letters, witness)} (excess of mismatches {Excess(seen, hit, witness == hit ? null : witness):F1} deviations, "
            + $"open ends {seen.OpenEnds:F1}, repeated seeds {makeup.RepeatShare:P0}, complexity {makeup.Complexity:P0})";
    }

    private static bool IsBeyondChance(Observation flank, Makeup makeup, double startingPoints, bool mayBeCopy)
    {
        // Each copy has variants of its own, which make up to a third of its seeds rare.
        double repeat = mayBeCopy && flank.Length <= LongestRepeat ? Math.Min(1, 1.5 * makeup.RepeatShare) : 0;
        double bits = flank.Bits - (2 * RepeatDiscount * repeat * (flank.Length - flank.Mismatches));
        return PhredAgainstChance(bits * makeup.Complexity, startingPoints) >= JoinPhred;
    }

    private static int Differences(Hit hit) => hit.Summary.Mismatches + hit.Summary.GapOpens;

    private static double MismatchRateOf(Hit hit) =>
        hit.IsAligned ? (double)hit.Summary.Mismatches / Math.Max(1, hit.Matches) : hit.Divergence;

    private static double PhredAgainstChance(double bits, double startingPoints) => 10 * Math.Log10(2) * (bits - Math.Log2(startingPoints));

    // A genome's repeats hold nearly any 20 bases somewhere, however well they match. Only the score beyond those counts, in matches
    // of which a difference costs five, and it counts for less where the bases were picked from a longer read.
    private static double MostForShort(Observation seen) =>
        Math.Max(Credible, (2 * (seen.Length - (5 * (seen.Mismatches + seen.Gaps)) - 20)) - (10 * seen.OpenEnds));

    // The makeup costs as much as looking the hit's seeds up, and so is measured only where it could matter.
    private Weight Weigh(Observation seen, Placed one, Placed mate, Hit? witness)
    {
        // A read that is a microsatellite from end to end comes from one. A part of a read that is one says nothing.
        double complexity = seen.OpenEnds < 0.1 ? 1 : MakeupOf(one, mate).Complexity;
        double chance = PhredAgainstChance(
            complexity == 1 ? seen.Bits : seen.Bits * Math.Pow(complexity, seen.OpenEnds),
            2.0 * reference.Catalog.Extents.Total * one.Letters.Length * (mate.Hit is null ? 1 : mate.Letters.Length));
        if (options.IsSensitive)
            return new Weight(double.PositiveInfinity, chance);

        double excess = Excess(seen, one.Hit, witness);
        double relative = MappingQuality.Highest + Math.Clamp(IfClose - (PerDeviation * excess), _terms.IfFar, IfClose)
            + (seen.Length > UsualLength ? _terms.PerTenfoldLength * Math.Log10(seen.Length / UsualLength) : 0);
        // A hit that is closer than expected leaves no room for a relative; but a microsatellite's gaps are slips, not errors.
        double room = 1 - (Math.Clamp(-excess, 0, 1) * complexity * complexity);
        // In a read that is known to belong, a clipped end is a breakpoint.
        relative -= witness is null ? room * ((_terms.PerOpenStart * seen.OpenStart) + (_terms.PerOpenEnd * seen.OpenEnd)) : 0;
        double most = options.IsForShortReads ? MostForShort(seen) : double.PositiveInfinity;
        if (relative - (room * IfRepeat) >= Math.Min(most, MappingQuality.Highest))
            return new Weight(Math.Min(relative, most), chance);

        // What only a closer search finds is mostly an old repeat, whose copies have no seed in common.
        int full = FullAnchors * (mate.Hit is null ? 1 : 2);
        double repeat = options.IsForShortReads ? Math.Clamp((full - seen.Anchors) / (full - 1.0), 0, 1)
            : one.Hit.ChainScore < SeededScore ? 1 : 0;
        if (room * IfRepeat * (1 - repeat) >= WorthMeasuring)
            repeat = Math.Clamp(MakeupOf(one, mate).RepeatShare / RepeatSeeds, repeat, 1);
        return new Weight(Math.Min(relative - (room * IfRepeat * repeat), most), chance);
    }

    private double Excess(Observation seen, Hit hit, Hit? witness)
    {
        double rate = hit.IsAligned ? options.MismatchRate : options.ErrorRate;
        // Error rates vary along a read.
        if (witness is not null)
            rate = Math.Max(rate, 1.3 * MismatchRateOf(witness));
        double expected = Math.Max(rate * seen.Length, MismatchesPerGap * seen.Gaps);
        // A relative's mismatches are spread out, and each takes at least five bases from its chain. More lie together, in a replacement.
        double spread = hit.IsAligned && !options.IsForShortReads
            ? Math.Clamp((seen.Length - hit.ChainScore) / 5, 0, seen.Mismatches)
            : seen.Mismatches;
        // Without gaps to show it, a read's error rate is known only to within a third, which a long hit's counts would overstate.
        double unknown = hit.IsAligned || seen.Length <= LongestRepeat ? 0 : expected / 3;
        return (spread - expected) / Math.Sqrt(spread + expected + 1 + (unknown * unknown));
    }

    private Observation Observe(Hit hit, ReadOnlySpan<byte> letters) => Observation.Of(hit, letters.Length, reference.Catalog);

    private Makeup MakeupOf(Hit hit, ReadOnlySpan<byte> letters) => hit.Makeup ??= _gauge.Of(hit, letters);

    private Makeup MakeupOf(Placed one, Placed mate)
    {
        Makeup first = MakeupOf(one.Hit, one.Letters), second = mate.Hit is null ? first : MakeupOf(mate.Hit, mate.Letters);
        return new Makeup((first.Complexity + second.Complexity) / 2, (first.RepeatShare + second.RepeatShare) / 2);
    }

    /// <summary>The formula's a, b, and c for either end.</summary>
    private readonly record struct Terms(double PerTenfoldLength, double IfFar, double PerOpenStart, double PerOpenEnd);

    /// <summary>A hit and its whole query.</summary>
    private readonly ref struct Placed(Hit hit, ReadOnlySpan<byte> letters)
    {
        public Hit Hit { get; } = hit;

        public ReadOnlySpan<byte> Letters { get; } = letters;
    }
}
