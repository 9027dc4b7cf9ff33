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
        return new(Substitutions * factor, Insertions * factor, Deletions * factor);
    }

    /// <summary>A copy of <paramref name="bases"/> with errors. Indels favour homopolymers.</summary>
    public string Apply(SeededRandom random, string bases)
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
