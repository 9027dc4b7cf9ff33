using Blend.Simulation;

namespace Blend.Tests.Simulation;

public class HumanModelTests
{
    private static readonly ErrorModel Exact = new(0, 0, 0);

    private readonly SeededRandom _random = new(4);

    [Fact]
    public void A_sibling_shares_the_repeats_and_nothing_else()
    {
        string repeat = Genomes.Random(_random, 300);
        string[] unique = [.. Enumerable.Range(0, 50).Select(_ => Genomes.Random(_random, 700))];
        string original = string.Join(repeat, unique), sibling = new SiblingChromosomes(original).Make(_random);
        HashSet<string> words = [.. Words(sibling), .. Words(Dna.ReverseComplement(sibling))];

        sibling.Should().HaveLength(original.Length);
        Words(repeat).Count(words.Contains).Should().BeGreaterThan(250);
        unique.SelectMany(bases => Words(bases[150..^150])).Count(words.Contains).Should().BeLessThan(20);
    }

    [Fact]
    public void Mates_are_the_two_ends_of_the_fragment_in_their_name()
    {
        string genome = Genomes.Random(_random, 2_000);
        for (int serial = 0; serial < 20; serial++)
        {
            (SimulatedRead first, SimulatedRead second) = ReadSimulator.Pair(_random, "chr", genome, Exact, 100, serial);
            var origin = ReadOrigin.FromName(second.Name);
            string fragment = origin.IsReverse ? Dna.ReverseComplement(genome[origin.Start..origin.End]) : genome[origin.Start..origin.End];

            (first.Name, first.Bases, second.Bases).Should().Be((second.Name, fragment[..100], Dna.ReverseComplement(fragment)[..100]));
        }
    }

    [Fact]
    public void Introns_lie_between_splice_signals_and_a_read_lists_those_that_it_crosses()
    {
        string genome = Genomes.Random(_random, 400_000);
        Gene[] genes = [.. Gene.LayOver(_random, genome)];

        genes.Select(gene => gene.IsReverse).Distinct().Should().HaveCount(2);
        foreach (Gene gene in genes)
        {
            gene.LongRead(_random, genome, Exact).Introns.Should().HaveCount(gene.Exons.Count - 1).And.AllSatisfy(intron =>
                genome[intron.Start..intron.End].Should().MatchRegex(gene.IsReverse ? "^CT.*[AG]C$" : "^G[TC].*AG$"));
            SplicedRead read = gene.ShortRead(_random, genome, Exact, 100);
            bool isUnbroken = genome.Contains(read.Bases) || genome.Contains(Dna.ReverseComplement(read.Bases));
            (isUnbroken || read.Introns.Count > 0).Should().BeTrue();
        }
    }

    private static IEnumerable<string> Words(string bases) =>
        Enumerable.Range(0, bases.Length - 19).Select(start => bases.Substring(start, 20));
}
