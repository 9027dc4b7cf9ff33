using Blend.Signal.Abundance;

namespace Blend.Tests.Signal;

public sealed class AbundanceTests : IDisposable
{
    private readonly Sample _sample = new();
    private readonly string _reference;

    // The sequences a and b share the stretch from 10,000 to 12,000.
    public AbundanceTests() => _reference = _sample.Bench.Fasta(
        "mix.fa", ("a", _sample.Genome[..12_000]), ("b", _sample.Genome[10_000..20_000]), ("c", _sample.Genome[20_000..]));

    [Fact]
    public void A_shared_read_is_divided_and_reads_of_no_organism_get_rows_on_request()
    {
        string relative = _sample.Bases(800) + _sample.Genome[5000..5150] + _sample.Bases(1200);
        string reads = _sample.Write(
        [
            Cut(100, 4000), Cut(3000, 4000), Cut(15_000, 8000), Cut(25_000, 16_000), Cut(10_500, 4000),
            ("relative", _sample.Signal(relative)[..16_000]), ("foreign", _sample.Signal(_sample.Bases(600))[..4000]),
            ("empty", []),
        ]);

        // The shared read's part x for a solves x : (1 - x) = (2.5 + x) / 12,000 : (2.5 - x) / 10,000, which gives 0.5700.
        Outcome outcome = Estimate("", reads);
        outcome.Output.Should().Be("#reads_seen\torganism\treads\tread_share\tbases\tbase_share\n"
            + "8\ta\t3\t0.5140\t1156\t0.2856\n8\tb\t1\t0.2860\t1094\t0.2700\n8\tc\t1\t0.2000\t1800\t0.4444\n");
        outcome.Errors.Should().Contain("5 counted (1 fit several organisms), 1 unassigned, 2 unmapped").And.NotContain("warning");
        Estimate("--all-reads", reads).Rows[3..].Select(row => string.Join(' ', row.Fields))
            .Should().Equal("8 c 1 0.1250 1800 0.2857", "8 unassigned 1 0.1250 1800 0.2857", "8 unmapped 2 0.2500 450 0.0714");
    }

    [Fact]
    public void Strains_that_no_read_tells_apart_get_half_each_and_a_warning()
    {
        string reference = _sample.Bench.Fasta("strains.fa", ("one", _sample.Genome), ("other", _sample.Genome[..^30]));
        Outcome outcome = _sample.Bench.Run("signal abundance", "-p", _sample.Model, reference, _sample.Reads(10, 500));
        outcome.Rows[1..].Select(row => row[2]).Should().Equal("5", "5");
        outcome.Errors.Should().Contain("every read given to one, other fits another organism too");
    }

    [Theory]
    [InlineData("Sequence\tOrganism\na\tE. coli\nb\tE.\u00A0coli\n")]
    [InlineData("a\tE. coli\n\"b\"\t\"E. coli\"\n")]
    [InlineData("a,E. coli\nb E. coli\n")]
    [InlineData("a\tE. coli\t562\tchromosome\nb\tE. coli\n")]
    [InlineData("accession\ttaxid\tOrganism Name\tlength\na\t562\tE. coli\t12000\nb\t\tE. coli\t10000\n")]
    [InlineData("id,name,species\na,chromosome,E. coli\nb,plasmid,E. coli\n")]
    [InlineData("contig taxid organism length\na 562 E. coli 12000\nb 562 E. coli 10000\n")]
    [InlineData("sequence organism name\na E. coli\nb E. coli\n")]
    [InlineData("#sequence\tlabel\na\tE. coli\nb\tE. coli\n")]
    [InlineData("Sequenz\tArt\na\tE. coli\nb\tE. coli\nc\tc\n")]
    [InlineData("Sequenz\tArt\na\tE. coli\nb\tE. coli\n", "line 1: the reference has no sequence named 'Sequenz'; the line is taken")]
    public void A_table_of_organisms_may_have_a_header_and_more_columns(string text, string? warning = null)
    {
        string table = _sample.Bench.Write("organisms.tsv", text);
        Outcome outcome = Estimate($"-v 2 --organisms {table}", _sample.Write([Cut(100, 4000), Cut(10_500, 4000), Cut(25_000, 4000)]));
        outcome.Rows[1..].Select(row => (row[1], row[2])).Should().Equal(("E. coli", "2"), ("c", "1"));
        if (warning is null)
            outcome.Errors.Should().BeEmpty();
        else
            outcome.Errors.Should().Contain(warning);
    }

    [Fact]
    public void A_second_copy_in_one_organism_does_not_hide_that_another_fits_too()
    {
        string shared = _sample.Genome[..3000];
        string reference = _sample.Bench.Fasta("copies.fa", ("chromosome", shared), ("plasmid", shared), ("other", shared));
        string table = _sample.Bench.Write("organisms.tsv", "chromosome\tE. coli\nplasmid\tE. coli\n");
        _sample.Bench.Run("signal abundance", "--organisms", table, "-p", _sample.Model, reference, _sample.Write([Cut(500, 4000)]))
            .Errors.Should().Contain("1 counted (1 fit several organisms)");
    }

    [Fact]
    public void Until_stops_at_the_same_read_on_any_threads_and_ignores_what_follows()
    {
        string reads = _sample.Write([.. Enumerable.Range(0, 90).Select(i => Cut((i % 4 == 0 ? 21_000 : 0) + (50 * i), 6000))]);
        Estimate("--until", reads).Errors.Should().Contain("ended before the estimates were stable");
        File.WriteAllBytes(reads, File.ReadAllBytes(reads)[..^1000]);

        Outcome outcome = Estimate("--until --interval 4 --estimates 3 --trace -t 4", reads);
        outcome.Errors.Should().Contain("stable after 12 reads");
        outcome.Rows.Where(row => row[1] == "c").Select(row => (row[0], row[3]))
            .Should().Equal(("4", "0.2500"), ("8", "0.2500"), ("12", "0.2500"));
        Estimate("--until --interval 4 --estimates 3 --trace -t 1", reads).Output.Should().Be(outcome.Output);
        Estimate("--until --interval 1 --estimates 2 --tolerance 0.3", reads).Errors.Should().Contain("stable after 2 reads");
    }

    [Fact]
    public void An_outlier_delays_the_stop_until_it_has_left_the_window()
    {
        var until = new SequenceUntil(new UntilOptions(Estimates: 3, Tolerance: 0.01));
        new[] { 0.5, 0.5, 0.6, 0.5, 0.505, 0.5 }.Select(share => until.Add([0.1, share])).ToList()
            .Should().Equal(false, false, false, false, false, true);
    }

    [Theory]
    [InlineData("z\tyeast\n", "line 1: the reference has no sequence named 'z'")]
    [InlineData("y\tyeast\nz\tyeast\na\tx\n", "line 1: the reference has no sequence named 'y'")]
    [InlineData("id\tlabel\na\tx\nz\tyeast\n", "line 3: the reference has no sequence named 'z'")]
    [InlineData("id\ttaxid\tspecies\na\t562\n", "line 2: a row is a sequence's name and, in column 3,")]
    [InlineData("sequence\torganism\n", "the table of organisms has no rows")]
    [InlineData("a\n", "line 1: a row is")]
    [InlineData("a\t\"x\ty\"\n", "line 1: a row is")]
    [InlineData("a\tx\na\ty\n", "line 2: a already belongs to x")]
    [InlineData("", "the table of organisms has no rows")]
    public void A_bad_table_of_organisms_is_refused(string text, string message) => _sample.Bench
        .Refusal("signal abundance", "--organisms", _sample.Bench.Write("o.tsv", text),
            "-p", _sample.Model, _reference, _sample.Reads(1, 100))
        .Should().Contain($"o.tsv: {message}");

    public void Dispose() => _sample.Dispose();

    private (string, short[]) Cut(int start, int samples) => ($"r{start}", _sample.Read(start, samples / 7).Samples[..samples]);

    private Outcome Estimate(string flags, string reads) =>
        _sample.Bench.Run($"signal abundance {flags}", "-p", _sample.Model, _reference, reads);
}
