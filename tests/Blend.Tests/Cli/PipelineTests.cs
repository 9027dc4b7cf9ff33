using System.IO.Compression;
using Blend.Cli;
using Blend.Tests.Mapping;
using ZstdSharp;

namespace Blend.Tests.Cli;

/// <summary>What the programs before and after Blend need of it.</summary>
public class PipelineTests : MappingBench
{
    private string Target => Bench.Fasta("reference.fa", ("chr", Genome));

    [Theory]
    [InlineData("blend")]
    [InlineData("minimap2")]
    public void The_program_line_has_the_name_that_was_called_as_its_ID(string program)
    {
        Bench.Program = program;

        Bench.Run("-a", Target, Target).Output.Should().Contain($"\n@PG\tID:{program}\tPN:blend\tVN:{Product.Version}\t");
    }

    [Theory]
    [InlineData("SRR1.1.1", "SRR1.1.2", "SRR1.1", false)]
    [InlineData("r_1", "r_2", "r", false)]
    [InlineData("SRR1.1", "SRR1.1", "SRR1.1", false)]
    [InlineData("r11", "r12", "r11", true)]
    [InlineData("r/1", "r/3", "r", true)]
    public void Mates_have_one_name_in_SAM(string first, string second, string name, bool warns)
    {
        Outcome outcome = Bench.Run("-ax sr", Target, Bench.Fasta("1.fa", (first, Genome[..150])), Bench.Fasta("2.fa", (second, "ACGT")));

        outcome.Rows.Select(row => row[0]).Should().Equal(name, name);
        outcome.Errors.Contains("names differ").Should().Be(warns);
    }

    [Fact]
    public void Neighbouring_spots_in_one_file_are_not_mates() =>
        Bench.Run("-ax sr", Target, Bench.Fasta("q.fa", ("SRR1.1", Genome[..150]), ("SRR1.2", Reverse(Genome[200..350]))))
            .Rows.Select(row => $"{row[0]} {row[1]}").Should().Equal("SRR1.1 0", "SRR1.2 16");

    [Fact]
    public void Fixmate_describes_each_mate_to_the_other()
    {
        // The qualities are 14, 15 and 40.
        static string Read(string name, string bases, char quality) => $"@{name}\n{bases}\n+\n/{new string(quality, bases.Length - 1)}\n";
        string clipped = Reverse(Genome[1300..1400] + Mutate(Genome[1400..1420], Enumerable.Range(0, 20)));
        string reads = Bench.Write("q.fq", Read("a", Genome[1000..1100], '0') + Read("a", clipped, 'I')
            + Read("b", Genome[..100], 'I') + Read("b", Unrelated(50), '0') + Read("single", Genome[..100], 'I'));

        Row[] rows = Bench.Run("-ax sr --fixmate", Target, reads).Rows;

        rows.Select(row => (row.Tag("MC"), row.Tag("MQ"), row.NumericTag("ms"))).Should().Equal(
            (rows[1][5], "60", 119 * 40), ("100M", "60", 99 * 15), (null, null, 49 * 15), ("100M", "60", 99 * 40), (null, null, 200));
        rows[1][5].Should().EndWith("S");
        rows.Should().AllSatisfy(row => row.TagNames.Should().OnlyHaveUniqueItems());
        Bench.Run("-a --fixmate", Target, reads).Errors.Should().Contain("--fixmate has no effect unless mates are paired");
    }

    [Theory]
    [InlineData("-c -K1", "out.paf.gz")]
    [InlineData("-a", "out.sam.GZ")]
    [InlineData("-a -K1", "out.sam.zst")]
    [InlineData("-x ava-hifi", "out.paf.gz")]
    [InlineData("-m 100000", "empty.gz")]
    [InlineData("-m 100000", "empty.zst")]
    [InlineData("ani", "out.paf.gz")]
    public void Text_is_compressed_as_its_name_says(string flags, string name)
    {
        string reads = Bench.Fasta("reads.fa", Enumerable.Range(0, 4).Select(i => ($"r{i}", Genome.Substring(2000 * i, 12_000))));
        string plain = Bench.Run(flags, reads, reads).Output!;

        Bench.Run(flags, "-o", Bench.PathOf(name), reads, reads).Errors.Should().NotContain("it will hold");

        using Stream file = File.OpenRead(Bench.PathOf(name));
        bool isZstd = Path.GetExtension(name) == ".zst";
        using var text = new StreamReader(isZstd ? new DecompressionStream(file) : new GZipStream(file, CompressionMode.Decompress));
        text.ReadToEnd().Replace($" -o {Bench.PathOf(name)}", "").Should().Be(plain);
        file.Length.Should().BePositive();
        (plain == "").Should().Be(name.StartsWith("empty", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("")]
    [InlineData("ani")]
    public void A_folder_stands_for_the_read_files_under_it(string command)
    {
        foreach (string name in new[] { "b/2.fastq", "b/1.FA", "a.fq", "c.fasta", ".hidden.fq", ".cache/x.fq", "a.fq.fai", "report.txt" })
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Bench.PathOf($"run/{name}"))!);
            Bench.Fasta($"run/{name}", (name, Genome[..6000]));
        }
        Directory.CreateSymbolicLink(Bench.PathOf("run/b/loop"), "..");

        Bench.Run(command, Target, Bench.PathOf("run")).Rows.Select(row => row[0]).Should().Equal("a.fq", "b/1.FA", "b/2.fastq", "c.fasta");
        Bench.Refusal(command, Target, Directory.CreateDirectory(Bench.PathOf("none")).FullName).Should().Contain("none: no file in it");
    }

    [Theory]
    [InlineData("")]
    [InlineData("ani")]
    [InlineData("ends")]
    [InlineData("plot")]
    [InlineData("diff")]
    [InlineData("signal map")]
    [InlineData("signal abundance")]
    [InlineData("signal overlap")]
    public void Every_command_knows_the_usual_long_options(string command)
    {
        using StringWriter console = new(), errors = new();

        Application.Run($"{command} --threads 2 --output x --version".Trim().Split(' '), console, errors).Should().Be(0, errors.ToString());
        console.ToString().Should().Be($"{Product.Version}\n");
    }

    [Theory]
    [InlineData("--cs=long --ds")]
    [InlineData("--ds --cs=long")]
    public void The_ds_tag_has_a_long_form_too(string flags)
    {
        (string left, string right) = (Genome[..300] + "C", "C" + Genome[300..600]);

        Row row = Map($"-c {flags}", $"{left}AAA{right}", $"{left}AAAA{right}").Single();

        (row.Tag("ds"), row.Tag("cs")).Should().Be(($"={left}-[a]=AAA{right}", null));
    }

    [Fact]
    public void Reads_before_rendering_pay_little_for_a_transition()
    {
        string read = Genome[..500] + "GTAC"["ACGT".IndexOf(Genome[500])] + Genome[501..1000];

        Map("-cx map-iclr-prerender", read).Single().NumericTag("AS").Should().Be((2 * 999) - 1);
    }
}
