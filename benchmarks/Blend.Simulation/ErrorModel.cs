using System.Text;

namespace Blend.Simulation;

/// <summary>How a sequencer, or evolution, miscopies bases.</summary>
/// <param name="Substitutions">Substituted bases for each base copied.</param>
/// <param name="Insertions">Inserted bases for each base copied.</param>
/// <param name="Deletions">Deleted bases for each base copied.</param>
public sealed record ErrorModel(double Substitutions, double Insertions, double Deletions)
{
    // A quarter of random bases repeat the one before, so these two weights average to 1 and leave the rate as stated.
    private const double IndelWeightInHomopolymer = 2.5;
    private const double IndelWeightElsewhere = 0.5;

    private const double GapExtensionChance = 0.2;

    // The share of all errors that lie in bursts, and how much worse than the whole a burst is.
    private const double BurstErrorShare = 0.3, BurstFactor = 30, HighestBurstRate = 0.25;
    private const int ShortestBurst = 20, LongestBurst = 200;

    /// <summary>PacBio HiFi: 0.3 %, mostly indels.</summary>
    public static ErrorModel Hifi { get; } = new(0.0004, 0.0013, 0.0013);

    /// <summary>Nanopore Q20+ chemistry: 1 %.</summary>
    public static ErrorModel Q20 { get; } = new(0.004, 0.002, 0.004);

    /// <summary>Nanopore R9: 6 %.</summary>
    public static ErrorModel Ont { get; } = new(0.022, 0.014, 0.024);

    /// <summary>PacBio continuous long reads: 13 %, rich in insertions.</summary>
    public static ErrorModel Clr { get; } = new(0.015, 0.075, 0.04);

    /// <summary>Illumina, with a person's variants: 0.5 %, nearly all substitutions.</summary>
    public static ErrorModel Illumina { get; } = new(0.0048, 0.0001, 0.0001);

    /// <summary>Whether errors crowd together: see <see cref="InBursts"/>.</summary>
    public bool HasBursts { get; private init; }

    /// <summary>Edited bases for each base copied.</summary>
    public double Rate => Substitutions + Insertions + Deletions;

    /// <summary>The drift between copies of a repeat: nine substituted bases to each inserted or deleted one.</summary>
    public static ErrorModel Divergence(double rate) => new(0.9 * rate, 0.05 * rate, 0.05 * rate);

    /// <summary>The same mix of errors at another total rate.</summary>
    public ErrorModel WithRate(double rate)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rate);
        if (Rate == 0)
            throw new InvalidOperationException("A model without errors has no mix to scale.");
        double factor = rate / Rate;
        return new(Substitutions * factor, Insertions * factor, Deletions * factor) { HasBursts = HasBursts };
    }

    /// <summary>
    /// The same total rate, with three errors in ten in stretches of 20 to 200 bases. Those have 30 times the rate, but at most 25 %.
    /// </summary>
    public ErrorModel InBursts() => this with { HasBursts = true };

    /// <summary>A copy of <paramref name="bases"/> with errors. Indels favour homopolymers.</summary>
    public string Apply(SeededRandom random, string bases) =>
        HasBursts && Rate is > 0 and < HighestBurstRate ? ApplyInBursts(random, bases) : ApplyEvenly(random, bases);

    private string ApplyInBursts(SeededRandom random, string bases)
    {
        ErrorModel burst = WithRate(Math.Min(HighestBurstRate, BurstFactor * Rate));
        double burstChance = BurstErrorShare * Rate / burst.Rate;
        ErrorModel calm = WithRate((1 - BurstErrorShare) * Rate / (1 - burstChance));

        var copy = new StringBuilder(bases.Length);
        for (int start = 0, end; start < bases.Length; start = end)
        {
            end = Math.Min(bases.Length, start + random.Next(ShortestBurst, LongestBurst + 1));
            copy.Append((random.NextDouble() < burstChance ? burst : calm).ApplyEvenly(random, bases[start..end]));
        }
        return copy.ToString();
    }

    private string ApplyEvenly(SeededRandom random, string bases)
    {
        double insertionOpens = Insertions * (1 - GapExtensionChance);
        double deletionOpens = Deletions * (1 - GapExtensionChance);
        double highestChance = Substitutions + (IndelWeightInHomopolymer * (insertionOpens + deletionOpens));

        var copy = new StringBuilder(bases.Length + (int)(2 * Insertions * bases.Length) + 16);
        int consumed = 0;
        for (int i = 0; i < bases.Length; i++)
        {
            double draw = random.NextDouble();
            if (draw >= highestChance)
                continue;

            copy.Append(bases, consumed, i - consumed);
            consumed = i;
            bool inHomopolymer = i > 0 && bases[i] == bases[i - 1];
            double weight = inHomopolymer ? IndelWeightInHomopolymer : IndelWeightElsewhere;
            if (draw < Substitutions)
            {
                copy.Append(Dna.OtherBase(random, bases[i]));
                consumed = i + 1;
            }
            else if (draw < Substitutions + (weight * insertionOpens))
            {
                for (int left = GapLength(random); left > 0; left--)
                    copy.Append(inHomopolymer ? bases[i] : Dna.RandomBase(random));
            }
            else if (draw < Substitutions + (weight * (insertionOpens + deletionOpens)))
            {
                consumed = Math.Min(bases.Length, i + GapLength(random));
                i = consumed - 1;
            }
        }

        return copy.Append(bases, consumed, bases.Length - consumed).ToString();
    }

    private static int GapLength(SeededRandom random)
    {
        int length = 1;
        while (random.NextDouble() < GapExtensionChance)
            length++;
        return length;
    }
}
