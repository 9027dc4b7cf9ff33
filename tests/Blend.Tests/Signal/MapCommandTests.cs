using Blend.Signal.Mapping;
using Blend.Signal.Models;

namespace Blend.Tests.Signal;

public sealed class MapCommandTests : IDisposable
{
    private readonly Sample _sample = new();

    [Theory]
    [InlineData("", "e=6 q=3 w=1 n=1")]
    [InlineData("-x sensitive", "e=8 q=3 w=1 n=1")]
    [InlineData("-x viral", "e=6")]
    [InlineData("-x fast", "e=10 q=3 w=1")]
    [InlineData("-e 7 -x faster", "e=7 q=3 w=3")]
    [InlineData("-q 4 -e 5 -w 2", "e=5 q=4 w=2")]
    [InlineData("-e 5 --neighbors 3 --fixed-bits 24", "n=3 bits=24")]
    [InlineData("--min-step 0.3 --fine-range 2", "min-step=0.3 fine-range=2")]
    public void Reads_of_both_strands_map_with_any_seeds(string flags, string seeds)
    {
        Outcome outcome = _sample.Map(flags, _sample.Reads(10, 1500));
        outcome.Rows.Should().HaveCount(10).And.OnlyContain(row => Sample.IsRight(row) && row.Number(11) == 60);
        outcome.Errors.Should().Contain(seeds).And.NotContain("warning");
    }

    [Theory]
    [InlineData(6, 1_000_000, "viral")]
    [InlineData(6, 70_000_000, "sensitive")]
    [InlineData(6, 3_000_000_000, "fast")]
    [InlineData(9, 30_000, "viral")]
    [InlineData(9, 1_000_000, "sensitive")]
    [InlineData(9, 70_000_000, "fast")]
    public void The_preset_follows_the_size_and_the_pore(int kmerLength, long bases, string preset) =>
        SignalPreset.For(Chemistry.OfModel(kmerLength), bases).Name.Should().Be(preset);

    [Fact]
    public void A_longer_kmer_selects_the_settings_for_R10_and_other_reads_draw_one_warning()
    {
        using var wide = new Sample(kmerLength: 7);
        Outcome outcome = wide.Map("", wide.Reads(6, 2000));
        outcome.Rows.Should().HaveCount(6).And.OnlyContain(row => Sample.IsRight(row));
        outcome.Errors.Split('\n').Should().ContainSingle(line => line.Contains("from R9.4 pores, but the pore model is for R10.4.1"));
    }

    [Fact]
    public void A_flow_cell_for_RNA_draws_a_warning_whatever_the_kit() =>
        _sample.Map("", _sample.Write([_sample.Read(0, 100)], "FLO-PRO004RA")).Errors.Should().Contain("direct RNA");

    [Fact]
    public void Every_read_gets_a_line_with_the_signal_used()
    {
        (string, short[] Samples) mapped = _sample.Read(8000, 2000);
        Row[] rows = _sample.Map("", _sample.Write([mapped, ("foreign", _sample.Signal(_sample.Bases(1000))[..8000]), ("empty", [])])).Rows;

        rows[0].TagNames.Should().Equal("AS", "tp", "cm", "s1", "sb", "se", "ci", "su", "sl");
        (rows[0].Tag("ci"), rows[0].Tag("su"), rows[0].NumericTag("sl")).Should().Be(("1", "4000", mapped.Samples.Length));
        rows[0].Number(1).Should().Be(mapped.Samples.Length * 450 / 4000);
        rows[0].Number(3).Should().Be((int)rows[0].NumericTag("se") * 450 / 4000).And.BeCloseTo(450, 15);
        string.Join(' ', rows[1].Fields).Should().Be("foreign 900 0 0 * * 0 0 0 0 0 0 ci:i:2 su:i:8000 sl:i:8000");
        string.Join(' ', rows[2].Fields).Should().Be("empty 0 0 0 * * 0 0 0 0 0 0 ci:i:0 su:i:0 sl:i:0");
    }

    [Theory]
    [InlineData("--chunk-size 2500", "su", "2500")]
    [InlineData("-s 1M", "AS", null)]
    [InlineData("-m 1M", "AS", null)]
    [InlineData("--max-anchors 1", "AS", null)]
    public void A_flag_changes_the_decision(string flags, string tag, string? expected) =>
        _sample.Map(flags, _sample.Reads(1, 2500)).Rows.Single().Tag(tag).Should().Be(expected);

    [Theory]
    [InlineData("-g 5")]
    [InlineData("-r 0")]
    public void Stricter_chaining_shortens_chains(string flags)
    {
        string reads = _sample.Reads(6, 600);
        Anchors(flags).Should().BeLessThan(Anchors(""));

        double Anchors(string given) => _sample.Map(given, reads).Rows.Where(row => row[5] != "*").Sum(row => row.NumericTag("cm"));
    }

    [Theory]
    [InlineData("", 5, true)]
    [InlineData("--max-chunks 3", 3, true)]
    [InlineData("--confidence 0.4", 1, true)]
    [InlineData("--candidates 1", 1, false)]
    public void A_read_within_a_repeat_is_followed_as_far_as_the_flags_allow(string flags, int chunks, bool seesBothCopies)
    {
        string twice = _sample.Bench.Fasta("twice.fa", ("chr", _sample.Genome), ("copy", _sample.Genome));
        Row row = _sample.Map(flags, _sample.Write([_sample.Read(4000, 2000)]), twice).Rows.Single();
        (row.NumericTag("ci"), row.Number(11)).Should().Be((chunks, seesBothCopies ? 0 : 60));
    }

    [Fact]
    public void Ambiguous_bases_and_tiny_sequences_leave_positions_right()
    {
        string genome = _sample.Genome[..3000] + new string('N', 777) + _sample.Genome[3777..];
        string reference = _sample.Bench.Fasta("n.fa", ("tiny", "ACG"), ("none", ""), ("chr", genome.ToLowerInvariant()));
        string reads = _sample.Write([_sample.Read(3777, 400), _sample.Read(2600, 400, true), _sample.Read(29_600, 400, true)]);
        _sample.Map("", reads, reference).Rows.Should().HaveCount(3)
            .And.OnlyContain(row => Sample.IsRight(row) && row.Number(8) - row.Number(7) > 370 && row.Number(8) <= 30_000);
    }

    [Fact]
    public void Threads_do_not_change_the_output_and_the_log_can_be_silenced()
    {
        string reads = _sample.Reads(80, 1000);
        Outcome quiet = _sample.Map("-t 4 -v 1", reads);
        quiet.Output.Should().Be(_sample.Map("-t 1", reads).Output);
        quiet.Errors.Should().BeEmpty();
    }

    [Theory]
    [InlineData("signal", "must be followed by map, abundance or overlap")]
    [InlineData("signal mapp", "unknown command 'signal mapp'")]
    [InlineData("signal map REF READS", "no pore model is given")]
    [InlineData("signal map -p MODEL REF", "no reads are given after the reference")]
    [InlineData("signal map -p MODEL -d REF.idx --max-chunks 3 REF", "--max-chunks needs reads")]
    [InlineData("signal abundance -p MODEL -d REF.idx --until REF", "--until needs reads")]
    [InlineData("signal map -p MODEL REF REF", "looks like FASTA")]
    [InlineData("signal map -p REF REF READS", "ref.fa: line 1")]
    [InlineData("signal map -x big -p MODEL REF READS", "one of viral, sensitive, fast, faster")]
    [InlineData("signal map --fixed-bits 20 -p MODEL REF READS", "--fixed-bits needs --neighbors")]
    [InlineData("signal map --reject-after 0 -p MODEL REF READS", "bad value '0' for --reject-after")]
    [InlineData("signal map --until -p MODEL REF READS", "unknown option --until")]
    [InlineData("signal map -p MODEL -d MODEL REF READS", "would overwrite the input")]
    [InlineData("signal abundance --tolerance 0.1 -p MODEL REF READS", "--tolerance needs --until")]
    [InlineData("signal overlap -p MODEL READS", "unknown option -p")]
    public void A_bad_command_line_is_refused(string line, string message) =>
        _sample.Bench.Refusal(WithPaths(line)).Should().Contain(message);

    [Theory]
    [InlineData("signal --help", "abundance")]
    [InlineData("signal map --help", "--max-chunks")]
    [InlineData("signal abundance -h", "--until")]
    [InlineData("signal overlap -h", "--pore")]
    public void Each_command_has_its_help(string line, string expected) => _sample.Bench.Run(line).Console.Should().Contain(expected);

    [SkippableFact]
    public void Real_reads_map_where_their_basecalls_do()
    {
        string folder = SharedData.Require("signal/r9-sarscov2"), model = SharedData.Require("pore-models/r9.4-6mer.tsv");
        ILookup<string, Row> truth = File.ReadLines($"{folder}/truth.paf").Select(line => new Row(line.Split('\t')))
            .ToLookup(row => row[0]);
        Row[] mapped = [.. _sample.Bench.Run("signal map -x viral", "-p", model, $"{folder}/ref.fa", $"{folder}/reads.blow5")
            .Rows.Where(row => row[5] != "*")];
        mapped.Should().HaveCountGreaterThan(95).And.OnlyContain(row =>
            truth[row[0]].Any(origin => origin[4] == row[4] && origin.Number(7) < row.Number(8) && row.Number(7) < origin.Number(8)));
    }

    public void Dispose() => _sample.Dispose();

    private string WithPaths(string line) =>
        line.Replace("READS", _sample.Reads(1, 100)).Replace("MODEL", _sample.Model).Replace("REF", _sample.Reference);
}
