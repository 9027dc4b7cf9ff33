using Blend.Hits;
using Blend.Simulation;
using CsCheck;

namespace Blend.Tests.Mapping;

/// <summary>Each shortcut alone, and all together, held against the full search in a genome that is rich in repeats.</summary>
public class ShortcutTests : MappingBench
{
    private const int Sure = 20;

    private static readonly Dictionary<string, Shortcuts> Switches = new()
    {
        [nameof(Shortcuts.SamplesSeeds)] = Shortcuts.None with { SamplesSeeds = true },
        [nameof(Shortcuts.ThinsRepeats)] = Shortcuts.None with { ThinsRepeats = true },
        [nameof(Shortcuts.DropsShadowedChains)] = Shortcuts.None with { DropsShadowedChains = true },
        [nameof(Shortcuts.ProbesSmallChains)] = Shortcuts.None with { ProbesSmallChains = true },
        ["all"] = new Shortcuts(),
    };

    [Fact]
    public void Every_switch_is_tried_here_and_is_off_in_the_full_search()
    {
        typeof(Shortcuts).GetProperties().Where(property => property.PropertyType == typeof(bool)).Should()
            .OnlyContain(property => Switches.ContainsKey(property.Name) && Equals(property.GetValue(Shortcuts.None), false));
    }

    [Theory]
    [InlineData("-cx map-hifi", 0.003)]
    [InlineData("-x map-hifi", 0.003)]
    [InlineData("-cx map-ont", 0.06)]
    public void No_shortcut_moves_a_long_read_of_which_the_full_search_is_sure(string flags, double errorRate) =>
        Gen.ULong.Check(1, seed =>
        {
            var random = new SeededRandom(seed);
            string genome = RepeatRich(random);
            ErrorModel errors = ErrorModel.Ont.WithRate(errorRate);
            // From 300 bases to 10 kb, evenly over the powers of two.
            IEnumerable<string> reads =
                Enumerable.Range(0, 40).Select(_ => errors.Apply(random, Cut(random, genome, random.Next(300, 600) << random.Next(5))));

            HoldAgainstFullSearch(flags, genome, 30, Reads("reads.fa", reads));
        });

    [Fact]
    public void No_shortcut_moves_a_contig() =>
        Gen.ULong.Check(1, seed =>
        {
            var random = new SeededRandom(seed);
            string genome = RepeatRich(random);

            HoldAgainstFullSearch("-cx asm5", genome, 1, Reads("contig.fa", [ErrorModel.Divergence(0.001).Apply(random, genome[5000..])]));
        });

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void No_shortcut_moves_a_short_read_of_which_the_full_search_is_sure(int mates) =>
        Gen.ULong.Check(1, seed =>
        {
            var random = new SeededRandom(seed);
            string genome = RepeatRich(random);
            string[] fragments = [.. Enumerable.Range(0, 400).Select(_ => Cut(random, genome, random.Next(300, 500)))];
            string[] files = [Reads("1.fa", fragments.Select(Mate)), Reads("2.fa", fragments.Select(Reverse).Select(Mate))];

            HoldAgainstFullSearch("-cx sr", genome, 300 * mates, files[..mates]);

            string Mate(string strand) => ErrorModel.Illumina.Apply(random, strand[..150]);
        });

    // About 230 kb: two families of interspersed repeats, a young one and an old one, a duplication of 20 kb and a satellite of 15 kb.
    private static string RepeatRich(SeededRandom random)
    {
        string young = Genomes.Random(random, 900), old = Genomes.Random(random, 300);
        string unique = string.Concat(Enumerable.Range(0, 60).Select(_ => Spacer() + Copy(young, 0.01) + Spacer() + Copy(old, 0.08)));
        return unique.Insert(120_000, Copy(unique[30_000..50_000], 0.01)).Insert(80_000, Genomes.Satellite(random, 15_000, 171, 0.02));

        string Spacer() => Genomes.Random(random, random.Next(300, 1800));

        string Copy(string bases, double rate) => ErrorModel.Divergence(rate).Apply(random, random.NextBool() ? Reverse(bases) : bases);
    }

    private static string Cut(SeededRandom random, string genome, int length)
    {
        string bases = genome.Substring(random.Next(genome.Length - length), length);
        return random.NextBool() ? Reverse(bases) : bases;
    }

    private string Reads(string file, IEnumerable<string> reads) =>
        Bench.Fasta(file, reads.Select((read, i) => ($"r{i}/{(file == "2.fa" ? 2 : 1)}", read)));

    private void HoldAgainstFullSearch(string flags, string genome, int fewestSure, params string[] queries)
    {
        string reference = Bench.Fasta("reference.fa", ("chr", genome));
        Row[] sure = [.. Primaries(Shortcuts.None).Values.Where(row => row.Number(11) >= Sure)];
        sure.Length.Should().BeGreaterThanOrEqualTo(fewestSure);

        foreach ((string name, Shortcuts shortcuts) in Switches)
        {
            Dictionary<string, Row> found = Primaries(shortcuts);
            foreach (Row full in sure)
            {
                Row quick = found.Should().ContainKey(full[0], name).WhoseValue;
                string both = $"{name} gives {quick} for {full}", score = full.Tag("AS") is null ? "s1" : "AS";
                quick[4].Should().Be(full[4], both);
                quick.Number(7).Should().BeCloseTo(full.Number(7), 20, both);
                quick.Number(8).Should().BeCloseTo(full.Number(8), 20, both);
                quick.NumericTag(score).Should().BeApproximately(full.NumericTag(score), full.NumericTag(score) / 100, both);
            }
        }

        Dictionary<string, Row> Primaries(Shortcuts shortcuts) =>
            Bench.RunWith(shortcuts, flags, reference, queries).DistinctBy(row => row[0]).ToDictionary(row => row[0]);
    }
}
