using Blend.Simulation;
using Blend.Tests.Mapping;

namespace Blend.Tests.Cli;

/// <summary>Each mapping and alignment flag, on a read for which it matters.</summary>
public class FlagEffectTests : MappingBench
{
    [Theory]
    [InlineData("-n 1000")]
    [InlineData("-m 2000")]
    [InlineData("-c -s 3000")]
    [InlineData("--rev-only")]
    [InlineData("--max-qlen 999")]
    public void A_filter_removes_a_hit(string flags)
    {
        Map("-c --for-only --max-qlen 1000", Genome[..1000]).Should().ContainSingle();
        Map(flags, Genome[..1000]).Should().BeEmpty();
    }

    // The read has one transition, one transversion, one ambiguous base, and gaps of 2 and of 40 bases.
    [Theory]
    [InlineData("", 0)]
    [InlineData("-A 3", 2955)]
    [InlineData("-B 6", -4)]
    [InlineData("-b 1", 3)]
    [InlineData("-O 6,30", -8)]
    [InlineData("-O 4", 22)]
    [InlineData("-E 3,2", -42)]
    [InlineData("-E 2,0", 40)]
    [InlineData("--score-N 3", -2)]
    public void Scores_follow_their_flags(string flags, int change)
    {
        string reference = Genome[..1000] + "AAN" + Genome[1003..3000];
        string read = Genome[..1000] + "GCA" + Genome[1003..1500] + Genome[1502..2000] + Genome[2040..3000];

        Map($"-c {flags}", read, reference).Single().NumericTag("AS").Should().Be((2 * 2955) - 4 - 4 - 1 - 8 - 64 + change);
    }

    [Fact]
    public void The_end_bonus_carries_an_alignment_over_a_last_mismatch()
    {
        string read = Mutate(Genome[..1000], 998);

        Map("-c", read).Single().Number(3).Should().Be(998);
        Map("-c --end-bonus 10", read).Single().Number(3).Should().Be(1000);
    }

    [Fact]
    public void Secondaries_are_limited_by_ratio_and_number()
    {
        string read = Genome[..2000], reference = Genome + read + Unrelated(500) + read + Unrelated(500) + read[..1200];

        Map("", read, reference).Should().HaveCount(3);
        Map("-p 0.5", read, reference).Should().HaveCount(4);
        Map("-N 1", read, reference).Should().HaveCount(2);
        Map("-P -N 1", read, reference).Should().HaveCount(4);
    }

    [Theory]
    [InlineData("", 1)]
    [InlineData("-M 0.9", 2)]
    [InlineData("-M 0.7", 2)]
    [InlineData("-M 0.7 --hard-mask-level", 1)]
    [InlineData("--mask-len 300", 2)]
    public void Masking_decides_what_is_primary(string flags, int primaries) =>
        MapTo(flags, Genome[..5000], ("long", Genome[..4400]), ("short", Genome[2000..5000])).Count(row => row.Tag("tp") == "P").Should()
            .Be(primaries);

    [Theory]
    [InlineData("", 1)]
    [InlineData("-g 500", 2)]
    [InlineData("-r 50", 2)]
    [InlineData("--chain-gap-scale 100", 2)]
    public void Chaining_limits_cut_a_chain(string flags, int chains) =>
        Map($"--no-long-join {flags}", Genome[..800] + Unrelated(700) + Genome[1800..2600]).Should().HaveCount(chains);

    [Fact]
    public void A_longer_search_of_predecessors_finds_a_better_chain_in_a_satellite()
    {
        string satellite = Genomes.Satellite(Random, 12_000, 171, 0.03), read = ErrorModel.Ont.Apply(Random, satellite[2000..8000]);

        double Score(string flags) => Map($"--no-long-join -f 1000 {flags}", read, satellite)[0].NumericTag("s1");

        Score("--max-chain-iter 1").Should().BeLessThan(Score(""));
        Score("--max-chain-skip 0").Should().BeLessThan(Score("--max-chain-skip 1000"));
        Score("--rmq").Should().Be(Score("--max-chain-iter 5000 --max-chain-skip 500"));
        Score("--max-chain-iter 1 --rmq").Should().BeLessThan(Score("--rmq"));
        Score("--max-chain-iter 1 --rmq=no").Should().Be(Score("--max-chain-iter 1"));
    }

    [Fact]
    public void Seeds_that_repeat_within_the_query_are_dropped()
    {
        string read = string.Concat(Enumerable.Repeat(Genome[..100], 40));
        string reference = string.Concat(Enumerable.Range(0, 5).Select(_ => Genome[..100] + Unrelated(1000)));

        Map("-P", read, reference).Should().NotContain(row => row.NumericTag("cm") >= 10);
        Map("-P --q-occ-frac 0", read, reference).Should().Contain(row => row.NumericTag("cm") >= 10);
    }

    [Fact]
    public void A_stray_seed_at_a_chain_end_is_passed_over()
    {
        string read = Genome[..26] + Genome[120..3000];

        Map("-c -w3 -E4 -O4", read).Single().Number(7).Should().BeCloseTo(120, 5);
        Map("-c -w3 -E4 -O4 --no-end-flt", read).Single().Number(7).Should().Be(0);
    }

    [Fact]
    public void Longer_tiles_give_an_alignment_more_freedom()
    {
        string reference =
            string.Concat(Genome[..20_000].Chunk(100).Select(unique => new string(unique) + Genomes.Satellite(Random, 80, 4, 0)));
        string read = ErrorModel.Clr.Apply(Random, reference);

        double Score(string flags) => Map(flags, read, reference)[0].NumericTag("AS");

        Score("-c --min-dp-len 1").Should().BeLessThan(Score("-c --min-dp-len 500"));
    }

    [Fact]
    public void An_alternative_haplotype_yields_to_the_main_one()
    {
        (string, string)[] references = [("main", Mutate(Genome[..3000], 1500)), ("alt", Genome[..3000])];
        string names = Bench.Write("alt.txt", "alt\tanything\n");

        MapTo("-c", Genome[..3000], references)[0][5].Should().Be("alt");
        MapTo($"-c --alt {names}", Genome[..3000], references)[0].Fields.Should().Contain("main").And.Contain("60");
        MapTo($"-c --alt {names} --alt-drop 0", Genome[..3000], references)[0][5].Should().Be("alt");
    }

    [Fact]
    public void Ties_are_spread_by_name_and_seed()
    {
        string reference = Bench.Fasta("reference.fa", Enumerable.Range(0, 4).Select(i => ($"copy{i}", Genome[..2000])));
        string reads = Bench.Fasta("reads.fa", Enumerable.Range(0, 40).Select(i => ($"read{i}", Genome[..1000])));

        string[] Places(string flags) => [.. Bench.Run($"--secondary=no {flags}", reference, reads).Rows.Select(row => row[5])];

        Places("").Distinct().Should().HaveCount(4);
        Places("--seed 5").Should().NotEqual(Places(""));
        Places("--no-hash-name").Distinct().Should().ContainSingle();
    }

    [Theory]
    [InlineData("-t1 -K1")]
    [InlineData("-t5 -K30k")]
    [InlineData("-2 --heap-sort=yes --bucket-bits 10 --rmq-inner 1k --cap-kalloc 1g --no-kalloc -T0")]
    public void Threads_batches_and_internals_change_no_record(string flags)
    {
        string genome = Genomes.WithRepeats(Random, 100_000), reference = Bench.Fasta("reference.fa", ("chr", genome));
        string reads = Bench.Fasta("reads.fa", ReadSimulator.Sample(Random, "chr", genome, ErrorModel.Ont, 3000, 2)
            .Select(read => (read.Name, read.Bases)));

        Bench.Run($"-c {flags}", reference, reads).Output.Should().NotBeEmpty().And.Be(Bench.Run("-c", reference, reads).Output);
    }
}
