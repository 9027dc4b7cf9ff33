using Blend.Simulation;
using Blend.Tests.Mapping;

namespace Blend.Tests.Cli;

public class ExplainTests : MappingBench
{
    private readonly string _reference, _reads;

    public ExplainTests()
    {
        _reference = Bench.Fasta("reference.fa", ("chr", Genome));
        _reads = Bench.Fasta("reads.fa", ("plain", Genome[1000..11_000]), ("split", Genome[5000..9000] + Reverse(Genome[40_000..42_000])),
            ("noisy", ErrorModel.Ont.Apply(Random, Genome[20_000..23_000])), ("foreign", Unrelated(2000)));
    }

    [Fact]
    public void An_ordinary_read_is_told_from_its_sample_to_its_record()
    {
        string told = Explain("-c", "--explain plain", _reference, _reads);

        told.Should().Match("*read plain\n*a sample of its seeds*seeds: *candidates: 1*segments so far: 1*against chance*"
            + "result, 10000 bases:\n*primary, MAPQ 60: query 0-10000 on chr:1000-11000 +*0 mismatches, 0 gaps*");
        told.Should().Contain("against another place").And.NotContain("all its minimizers");
    }

    [Fact]
    public void Without_alignment_the_chains_are_told_and_no_segments() =>
        Explain("", "--explain plain", _reference, _reads).Should()
            .Match("*read plain\n*all its minimizers*seeds: *candidates: 1*chain score*primary, MAPQ 60*")
            .And.NotContainAny("segments so far", " gaps");

    [Fact]
    public void A_split_read_says_why_the_sample_was_not_enough() =>
        Explain("-c", "--explain split", _reference, _reads).Should()
            .Match("*the sample steps aside: *all its minimizers*primary, MAPQ 60*+,*supplementary, MAPQ 60*-,*");

    [Theory]
    [InlineData("")]
    [InlineData("-c")]
    public void A_read_without_a_record_is_explained_too(string flags) =>
        Explain(flags, "--explain foreign", _reference, _reads).Should().Match("*read foreign\n*are absent*result, 2000 bases: unmapped*");

    [Theory]
    [InlineData("")]
    [InlineData("--explain noisy", "noisy")]
    [InlineData("--explain noisy,plain", "noisy", "plain")]
    [InlineData("--explain noisy --explain plain", "noisy", "plain")]
    [InlineData("--explain nois")]
    [InlineData("--explain noisy -v0", "noisy")]
    [InlineData("--print-chains", "plain", "split", "noisy", "foreign")]
    [InlineData("--print-seeds", "plain", "split", "noisy", "foreign")]
    [InlineData("--print-chains --explain split", "split")]
    public void The_reads_that_are_asked_for_are_explained_once_and_no_others(string request, params string[] names) =>
        NamesIn(Explain("-c", request, _reference, _reads)).Should().BeEquivalentTo(names);

    [Theory]
    [InlineData("-x splice")]
    [InlineData("-cx splice")]
    public void A_spliced_read_is_explained(string flags)
    {
        var gene = Splicing.Gene.Of(Random, 200, 1500, 150, 800, 250);
        string locus = Bench.Fasta("locus.fa", ("locus", gene.Locus));

        Explain(flags, "--explain cdna", locus, Bench.Fasta("cdna.fa", ("cdna", gene.Transcript))).Should()
            .Match("*read cdna\n*seeds: *candidates: 1*result, 600 bases:\n*primary, MAPQ 60*on locus:10*");
    }

    [Theory]
    [InlineData("-cx sr", "b/1")]
    [InlineData("-cx sr", "b/2")]
    [InlineData("-cx sr", "b")]
    [InlineData("-x sr", "b")]
    [InlineData("-cx splice:sr", "b/2")]
    public void A_pair_is_explained_as_one_by_either_mates_name_or_their_stem(string flags, string name)
    {
        string first = Bench.Fasta("1.fa", ("a/1", Genome[100..250]), ("b/1", Genome[3000..3150]));
        string second = Bench.Fasta("2.fa", ("a/2", Reverse(Genome[400..550])), ("b/2", Reverse(Genome[3300..3450])));

        string told = Explain(flags, $"--explain {name}", _reference, first, second);

        NamesIn(told).Should().Equal("b/1");
        told.Should().Match("*seeds*result of mate 1 in a proper pair*chr:3000-3150 +*result of mate 2 in a proper pair*chr:3300-3450 -*");
    }

    [Theory]
    [InlineData("-x ava-ont")]
    [InlineData("-x ava-hifi")]
    [InlineData("-cx ava-ont")]
    public void A_reads_overlaps_are_explained(string flags)
    {
        string reads = Bench.Fasta("ava.fa", ("a", Genome[..8000]), ("b", Genome[4000..12_000]), ("c", Genome[30_000..38_000]));

        string told = Explain(flags, "--explain a,b", reads, reads);

        NamesIn(told).Should().BeEquivalentTo("a", "b");
        told.Should().Match("*seeds: *matches in other reads*result, 8000 bases:\n*query * on ?:*");
    }

    [Fact]
    public void A_name_cannot_send_codes_to_the_terminal()
    {
        string introns = Bench.Write("odd.bed", "chr\t100\t300\ti\t0\t+\nother\e[2J\t100\t300\ti\t0\t+\n");

        Explain($"-cx splice --junc-bed {introns}", "--explain plain", _reference, _reads)
            .Should().Contain("such as other?[2J").And.NotContain("\e");
    }

    private static IEnumerable<string> NamesIn(string told) =>
        told.Split('\n').Where(line => line.StartsWith("read ", StringComparison.Ordinal)).Select(line => line["read ".Length..]);

    // What a run says on stderr, once it is clear that asking changed no record.
    private string Explain(string flags, string request, params string[] files)
    {
        Outcome plain = Bench.Run(flags, files), explained = Bench.Run($"{flags} {request}", files);
        explained.Output.Should().NotBeEmpty().And.Be(plain.Output);
        return explained.Errors;
    }
}
