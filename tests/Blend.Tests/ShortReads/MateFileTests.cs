using Blend.Simulation;
using static Blend.Tests.ShortReads.PairBench;

namespace Blend.Tests.ShortReads;

public sealed class MateFileTests : IDisposable
{
    private readonly PairBench _bench = new();

    private Workbench Files => _bench.Files;

    [Theory]
    [InlineData("")]
    [InlineData("-K 1")]
    public void One_file_may_mix_pairs_and_single_reads(string flags)
    {
        string reads = Files.Fasta("q.fa",
            ("a/1", Forward(0)), ("b/1", Forward(1000)), ("b/2", Reverse(1300)),
            ("c", Forward(2000)), ("c", Reverse(2300)), ("c", Forward(0)));
        Files.Run($"-ax sr {flags}", _bench.Reference, reads).Rows.Select(row => $"{row[0]} {row[1]}")
            .Should().Equal("a/1 0", "b 99", "b 147", "c 99", "c 147", "c 0");
    }

    [Fact]
    public void Frag_decides_whether_files_are_mates()
    {
        _bench.Pair(Forward(1000), Reverse(1300), "-a --frag=no").Select(row => $"{row[0]} {row[1]}").Should().Equal("r/1 0", "r/2 16");
        _bench.Pair(Forward(1000), Reverse(1300), "-ax map-ont --frag").Select(row => row[1]).Should().Equal("99", "147");
    }

    [Fact]
    public void Files_of_unequal_length_are_refused()
    {
        string longer = Files.Fasta("long.fa", ("a", Forward(0)), ("b", Forward(9)));
        string shorter = Files.Fasta("short.fa", ("a", Reverse(300)));
        Files.Refusal("-ax sr", _bench.Reference, longer, shorter).Should().Contain("different number of records")
            .And.Contain("short.fa ends after 1");
        Files.Refusal("-x sr -K1", _bench.Reference, shorter, longer).Should().Contain("short.fa ends after 1");
        Files.Refusal("-ax sr", _bench.Reference, longer, longer, longer).Should().Contain("one query file or two, not 3");
    }

    [Fact]
    public void Names_that_disagree_are_reported()
    {
        string first = Files.Fasta("1.fa", ("a/1", Forward(0)), ("b", Forward(0)), ("c", Forward(0)));
        string second = Files.Fasta("2.fa", ("a/2", Reverse(300)), ("x", Reverse(300)), ("y", Reverse(300)));
        Files.Run("-ax sr", _bench.Reference, first, second).Errors.Should().Contain("record 2: the mates' names differ (b and x)")
            .And.Contain("2 of 3 pairs");
    }

    [Theory]
    [InlineData("-F 500", "without --frag=yes")]
    [InlineData("--sr=rna", "without spliced alignment")]
    public void A_flag_that_cannot_apply_is_warned_of(string flags, string warning) =>
        Files.Run(flags, _bench.Reference, Files.Fasta("q.fa", ("a", Forward(0)))).Errors.Should().Contain(warning);

    [Fact]
    public void Noisy_pairs_in_repeats_are_placed_honestly_and_alike_however_they_are_batched()
    {
        var random = new SeededRandom(5);
        string genome = Genomes.WithRepeats(random, 100_000), reference = Files.Fasta("repeats.fa", ("g", genome));
        var errors = new ErrorModel(0.01, 0.001, 0.001);
        List<(string Name, string Bases)> reads = [];
        for (int pair = 0; pair < 400; pair++)
        {
            int length = random.Next(36, 301), fragment = random.Next(length, 700), start = random.Next(genome.Length - fragment);
            reads.Add(($"{start}", errors.Apply(random, genome.Substring(start, length))));
            reads.Add(($"{start}", errors.Apply(random, Dna.ReverseComplement(genome.Substring(start + fragment - length, length)))));
        }
        string first = Files.Fasta("1.fa", reads.Where((_, i) => i % 2 == 0));
        string second = Files.Fasta("2.fa", reads.Where((_, i) => i % 2 == 1));

        Row[] rows = Files.Run("-ax sr -t1", reference, first, second).Rows;
        rows.Count(row => (row.Number(1) & 0x802) == 2).Should().BeGreaterThan(790);
        rows.Where(row => row.Number(4) >= 30).Should().HaveCountGreaterThan(700)
            .And.OnlyContain(row => Math.Abs(row.Number(3) - row.Number(0) - 340) < 360);
        Row[] batched = Files.Run("-ax sr -t3 -K 10k", reference, Files.Fasta("both.fa", reads)).Rows;
        batched.Select(row => string.Join('\t', row.Fields)).Should().Equal(rows.Select(row => string.Join('\t', row.Fields)));
    }

    public void Dispose() => _bench.Dispose();
}
