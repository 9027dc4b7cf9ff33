using Blend.Alignment;
using Blend.Hits;

namespace Blend.ShortReads;

/// <summary>
/// What differences in score mean for a short read. A hit's <i>lead</i> over a competitor is the score by which it is ahead. Each mismatch
/// of lead is a base that would have to be a sequencing error if the competitor were the true place, and MAPQ follows from that.
/// </summary>
/// <param name="Mismatch">The score that one mismatch loses.</param>
internal readonly record struct ScoreScale(int Mismatch)
{
    /// <summary>A little less than the 25 or so that a substitution to one given base has at an error rate of 1 %.</summary>
    private const double PhredPerMismatch = 22;

    // So many mismatches of a hit's own halve what its lead is worth, down to the second figure.
    private const double HalvingMismatches = 4, LeastWorth = 0.4;

    /// <summary>The lead at which a competitor no longer lowers MAPQ.</summary>
    public int Margin => 3 * Mismatch;

    /// <summary>What two mates lose by not forming a proper pair.</summary>
    public int Unpaired => 4 * Mismatch;

    public static ScoreScale Of(Scoring scoring) => new(scoring.Match + scoring.Mismatch);

    /// <summary>How likely a competitor is, as a share of the likelihood of a hit that leads it by so much.</summary>
    public double Odds(int lead) => lead >= 2 * Margin ? 0 : Math.Exp(-Math.Log(10) / 10 * PhredPerMismatch * lead / Mismatch);

    /// <summary>The least lead over one competitor that gives a MAPQ.</summary>
    public int LeadOf(int quality) => (int)Math.Ceiling(quality * Mismatch / PhredPerMismatch);

    /// <summary>
    /// The odds of other places against a read or pair with m mismatches of its own, which may come from a third copy that the reference
    /// lacks: odds ^ max(0.4, 1 / (1 + m / 4)).
    /// </summary>
    public static double OddsGivenErrors(double odds, int mismatches) =>
        odds == 0 ? 0 : Math.Pow(odds, Math.Max(LeastWorth, 1 / (1 + (mismatches / HalvingMismatches))));

    /// <summary>MAPQ from the summed odds of all competitors. A tie gives 0.</summary>
    public static int Quality(double odds) =>
        odds < 1e-6 ? MappingQuality.Highest : (int)Math.Max(0, Math.Round(-10 * Math.Log10(odds)));
}
