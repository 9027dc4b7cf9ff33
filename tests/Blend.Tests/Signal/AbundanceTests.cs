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
    public void Shares_count_reads_and_bases_and_leave_out_what_fits_two_organisms()
    {
        (string, short[])[] reads =
        [
            Cut(100, 4000), Cut(3000, 4000), Cut(15_000, 8000), Cut(25_000, 16_000), Cut(10_500, 4000),
            ("foreign", _sample.Signal(_sample.Bases(500))),
        ];
        Outcome outcome = Estimate("", _sample.Write(reads));
        outcome.Output.Should().Be("#reads_seen\torganism\treads\tread_share\tbases\tbase_share\n"
            + "6\ta\t2\t0.5000\t900\t0.2500\n6\tb\t1\t0.2500\t900\t0.2500\n6\tc\t1\t0.2500\t1800\t0.5000\n");
        outcome.Errors.Should().Contain("4 counted, 1 fit several organisms, 1 unmapped");

        string[] rows = ["b\tE. coli", "b\tE.\u00A0coli", "\"b\"\t\"E. coli\"", "b\t\"E. coli\"", "b,E. coli", "b E. coli"];
        foreach (string row in rows)
        {
            string table = _sample.Bench.Write("organisms.tsv", $"Sequence\tOrganism\na\tE. coli\n{row}\n");
            Estimate($"--organisms {table}", _sample.Write(reads)).Rows[1..].Select(line => (line[1], line[2]))
                .Should().Equal(("E. coli", "4"), ("c", "1"));
        }
    }

    [Fact]
    public void A_second_copy_in_one_organism_does_not_hide_that_another_fits_too()
    {
        string shared = _sample.Genome[..3000];
        string reference = _sample.Bench.Fasta("copies.fa", ("chromosome", shared), ("plasmid", shared), ("other", shared));
        string table = _sample.Bench.Write("organisms.tsv", "chromosome\tE. coli\nplasmid\tE. coli\n");
        _sample.Bench.Run("signal abundance", "--organisms", table, "-p", _sample.Model, reference, _sample.Write([Cut(500, 4000)]))
            .Errors.Should().Contain("0 counted, 1 fit several organisms");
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
