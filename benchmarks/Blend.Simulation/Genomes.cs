using System.Text;

namespace Blend.Simulation;

/// <summary>Made-up genomes, each of exactly the length asked for.</summary>
public static class Genomes
{
    private const int BasesPerTandemRepeat = 10_000;
    private const int BasesPerDuplication = 1_000_000;
    private const int FewestDuplications = 2;
    private const int LongestDuplication = 20_000;

    // After the human Alu, LTR and L1 elements, at about half their share of the genome.
    private static readonly (int Length, double GenomeShare)[] RepeatFamilies = [(300, 0.06), (1_200, 0.03), (6_000, 0.08)];

    /// <summary>Independent, equally likely bases.</summary>
    public static string Random(SeededRandom random, int length) => string.Create(length, random, static (bases, source) =>
    {
        foreach (ref char letter in bases)
            letter = Dna.RandomBase(source);
    });

    /// <summary>
    /// Random bases overlaid with interspersed repeats 5 to 15 % from their family's consensus, short tandem repeats,
    /// and segmental duplications 1 to 2 % apart that span up to a fiftieth of the genome or 20 kb.
    /// </summary>
    public static string WithRepeats(SeededRandom random, int length)
    {
        char[] genome = Random(random, length).ToCharArray();
        foreach ((int familyLength, double share) in RepeatFamilies)
            ScatterFamily(random, genome, Random(random, familyLength), share);
        ScatterTandemRepeats(random, genome);
        DuplicateSegments(random, genome);
        return new string(genome);
    }

    /// <summary>Head-to-tail copies of one unit, each <paramref name="divergence"/> from the consensus.</summary>
    public static string Satellite(SeededRandom random, int length, int unitLength, double divergence)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(unitLength);
        string unit = Random(random, unitLength);
        var drift = ErrorModel.Divergence(divergence);
        var array = new StringBuilder(length + unitLength);
        while (array.Length < length)
            array.Append(drift.Apply(random, unit));
        return array.ToString(0, length);
    }

    private static void ScatterFamily(SeededRandom random, char[] genome, string consensus, double share)
    {
        for (double left = share * genome.Length; left >= consensus.Length;)
        {
            // Most retrotransposon copies have lost their 5' end.
            string fragment = consensus[random.Next(consensus.Length * 3 / 4)..];
            string copy = ErrorModel.Divergence(random.NextDouble(0.05, 0.15)).Apply(random, fragment);
            Overwrite(random, genome, Dna.EitherStrand(random, copy));
            left -= copy.Length;
        }
    }

    private static void ScatterTandemRepeats(SeededRandom random, char[] genome)
    {
        for (int left = genome.Length / BasesPerTandemRepeat; left > 0; left--)
            Overwrite(random, genome, Satellite(random, random.Next(20, 200), random.Next(1, 7), divergence: 0.02));
    }

    private static void DuplicateSegments(SeededRandom random, char[] genome)
    {
        int longest = Math.Min(LongestDuplication, genome.Length / 50);
        if (longest == 0)
            return;

        for (int left = FewestDuplications + (genome.Length / BasesPerDuplication); left > 0; left--)
        {
            int length = random.Next(longest / 2, longest + 1);
            string segment = new(genome, random.Next(genome.Length - length), length);
            string copy = ErrorModel.Divergence(random.NextDouble(0.01, 0.02)).Apply(random, segment);
            Overwrite(random, genome, Dna.EitherStrand(random, copy));
        }
    }

    private static void Overwrite(SeededRandom random, char[] genome, string piece) =>
        piece.CopyTo(genome.AsSpan(random.Next(genome.Length - piece.Length + 1)));
}
