using System.Text;
using Blend.Simulation;

namespace Blend.Benchmarks;

/// <summary>
/// Writes a genome of any size with human-like repeats: about 10 % short and 17 % long interspersed copies, from families
/// that all contigs share, and a satellite array of 3 % in each contig. Contigs do not depend on how many follow.
/// </summary>
internal static class LargeGenome
{
    public const int ContigLength = 124_000_000;

    public static void Write(int contigs, TextWriter output)
    {
        var random = new SeededRandom(6);
        string shortFamily = Genomes.Random(random, 300), longFamily = Genomes.Random(random, 6000);
        ErrorModel[] ages = [.. Enumerable.Range(1, 8).Select(age => ErrorModel.Divergence(0.02 * age))];
        var bases = new StringBuilder();
        for (int contig = 1; contig <= contigs; contig++)
        {
            bases.Clear().Append(Genomes.Satellite(random, ContigLength / 33, 171, 0.02));
            while (bases.Length < ContigLength)
            {
                string copy = random.Next(6) > 0 ? shortFamily : longFamily[random.Next(longFamily.Length)..];
                copy = ages[random.Next(ages.Length)].Apply(random, copy);
                bases.Append(random.NextBool() ? copy : Dna.ReverseComplement(copy)).Append(Genomes.Random(random, random.Next(1, 4000)));
            }
            bases.Length = ContigLength;
            output.Write($">chr{contig}\n");
            output.Write(bases);
            output.Write('\n');
        }
    }
}
