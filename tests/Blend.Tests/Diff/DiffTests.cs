using System.Text.Json;
using Blend.Diff;
using CsCheck;

namespace Blend.Tests.Diff;

public sealed class DiffTests : IDisposable
{
    private const string Header = "@SQ\tSN:one\tLN:100000\n@SQ\tSN:two\tLN:100000\n";

    private readonly Workbench _files = new();

    // Each record is FLAG, target, POS, MAPQ and CIGAR.
    [Theory]
    [InlineData("0 one 1 60 5S90M5S", "0 one 1 60 5H40=1X49=5S", null)]
    [InlineData("4 * 0 0 *", "4 one 7 0 *", null)]
    [InlineData("0 one 1 60 100M", "256 two 1 0 100M;0 one 1 60 100M", null)]
    [InlineData("0 one 1 60 60M40S;2048 two 1 60 60H40M", "0 two 1 60 60S40M;2048 one 1 60 60M40H", null)]
    [InlineData("0 one 1 60 100M", "0 one 1 20 100M", "other_mapq")]
    [InlineData("0 one 1 20 100M", "0 one 1 19 100M", "other_mapq,sure_only_in_a")]
    [InlineData("0 one 1 60 40M1D60M", "0 one 1 60 41M1D59M", "other_cigar")]
    [InlineData("0 one 1 60 100M", "0 one 51 60 100M", "other_ends")]
    [InlineData("0 one 1 60 100M", "0 one 52 60 100M", "moved")]
    [InlineData("0 one 1 60 100M", "16 one 1 60 100M", "moved")]
    [InlineData("0 one 1 0 100M", "0 two 1 60 100M", "moved,sure_only_in_b")]
    [InlineData("0 one 1 60 51M49S;2048 two 1 60 51H49M", "0 one 1 60 49M51S;2048 two 1 60 49H51M", "other_ends")]
    [InlineData("0 one 1 3 100M", "4 * 0 0 *", "mapped_only_in_a")]
    [InlineData("4 * 0 0 *", "0 one 1 60 100M", "mapped_only_in_b,sure_only_in_b")]
    [InlineData("0 one 1 60 100M", "", "only_in_a")]
    [InlineData("", "4 * 0 0 *", "only_in_b")]
    [InlineData("0 one 1 60 60M50D40M", "0 one 1 60 60M40S;2048 one 111 60 60H40M", "other_ends,long_indels_only_in_a,split_only_in_b")]
    [InlineData("0 one 1 60 60M49D40M", "0 one 1 60 60M500N40M", "other_ends")]
    [InlineData("0 one 1 60 100M100I900M", "0 one 1 60 600M70I430M", "other_ends")]
    [InlineData("0 one 1 60 100M100I900M", "0 one 1 60 601M100I399M", "other_cigar,long_indels_only_in_a,long_indels_only_in_b")]
    [InlineData("0 one 1 60 100M100I900M", "0 one 1 60 100M69I931M", "other_ends,long_indels_only_in_a,long_indels_only_in_b")]
    public void A_read_is_listed_with_its_kind_of_difference(string inA, string inB, string? expected)
    {
        string[][] listed = List(Sam("a", ("same", "0 one 1 60 9M"), ("r", inA)), Sam("b", ("r", inB), ("same", "0 one 1 60 9M")));

        listed.Select(line => $"{line[0]} {line[1]}").Should().Equal(expected is null ? [] : [$"r {expected}"]);
    }

    [Fact]
    public void The_table_and_the_list_read_as_the_manual_says()
    {
        string a = Sam("a", ("same", "0 one 1 60 100M"), ("moved", "0 one 501 0 100M"), ("lost", "0 one 1 60 50M50D50M"),
            ("no", "4 * 0 0 *"));
        string b = Sam("b", ("same", "0 one 1 60 100M"), ("moved", "16 two 1 30 100M"), ("lost", "4 * 0 0 *"), ("no", "4 * 0 0 *"));

        _files.Run("diff", a, b).Output.Should().Be($"""
            A: {a}
            B: {b}

                                                   in A          in B  only in A  only in B
            Reads                                     4             4          0          0
            Mapped reads                              3             2          1          0
            Sure reads (MAPQ 20+)                     2             2          1          1
            Split reads (2+ records)                  0             0          0          0
            Long indels (50+ bases)                   1             0          1          0
            Aligned bases                           300           200
            Identity of those                   98.29 %       98.00 %

            Of the 4 reads in both files:
              Same alignment, same MAPQ               1       25.00 %
              Same alignment, other MAPQ              0        0.00 %
              Same ends, other CIGAR                  0        0.00 %
              Same place, other ends                  0        0.00 %
              Moved to another place                  1       25.00 %
              Mapped only in A                        1       25.00 %
              Mapped only in B                        0        0.00 %
              Unmapped in both                        1       25.00 %

            The moved reads by MAPQ (at 0, a mapper picks one of several equally good places):
                                                 0 in B     1-19 in B   20+ in B
              0 in A                                  0             0          1
              1-19 in A                               0             0          0
              20+ in A                                0             0          0

            """);
        List(a, b).Select(line => string.Join(' ', line)).Should().Equal(
            "moved moved,sure_only_in_b one:501-600:+ 0 two:1-100:- 30",
            "lost mapped_only_in_a,sure_only_in_a,long_indels_only_in_a one:1-150:+ 60 * *");
    }

    [Fact]
    public void Mates_are_told_apart_by_flag_or_by_name()
    {
        string sam = Sam("a", ("r", "129 one 301 60 100M;65 one 1 60 100M"));
        string paf = _files.Write("b", Paf("r/1", 0) + Paf("r/2", 900));

        List(sam, paf).Should().ContainSingle().Which.Should().StartWith(["r/2", "moved"]);
    }

    [Fact]
    public void Mates_of_one_name_in_PAF_draw_advice()
    {
        string paf = _files.Write("b", Paf("r", 0) + Paf("r", 300));

        _files.Run("diff", paf, paf).Errors.Should().Contain("warning").And.Contain("must end in /1 and /2");
        _files.Refusal("diff", Sam("a", ("r", "65 one 1 60 100M")), paf).Should().Contain("no read in common").And.Contain("/1 and /2");
    }

    [Fact]
    public void PAF_leaves_unmapped_reads_out_and_may_lack_CIGARs()
    {
        string sam = Sam("a", ("r", "0 one 1 60 25M50D25M50I"), ("lost", "0 one 1 60 9M"), ("no", "4 * 0 0 *"));

        JsonElement json = Json(sam, _files.Write("b", Paf("r", 0)));

        Outcomes(json).Should().Equal(new Dictionary<string, int> { ["same"] = 1, ["mapped_only_in_a"] = 1, ["unmapped_in_both"] = 1 });
        json.GetProperty("reads_in_both").GetInt32().Should().Be(1);
        json.GetProperty("long_indels").EnumerateObject().Select(cell => cell.Value.GetRawText())
            .Should().Equal("2", "null", "null", "null");
        json.GetProperty("identity").GetProperty("b").ValueKind.Should().Be(JsonValueKind.Null);
    }

    [Fact]
    public void The_counts_are_those_of_a_plain_comparison_in_any_order_of_records()
    {
        // A place of -1 is unmapped, and one of -2 is not in the file.
        Gen<(int Place, int Quality)> hit = Gen.Select(Gen.Int[-2, 2], Gen.OneOfConst(0, 5, 60));
        Gen.Select(hit, hit, Gen.Int, Gen.Int).Array[0, 60].Check(30, drawn =>
        {
            ((int Place, int Quality) A, (int Place, int Quality) B, int, int)[] reads = [((0, 0), (0, 0), 0, 0), .. drawn];
            var named = reads.Index().ToArray();
            string a = Sam("a", named.OrderBy(read => read.Item.Item3).Select(read => ($"r{read.Index}", Record(read.Item.A))));
            string b = Sam("b", named.OrderBy(read => read.Item.Item4).Select(read => ($"r{read.Index}", Record(read.Item.B))));

            Outcomes(Json(a, b)).Should().Equal(reads.Where(read => (read.A.Place, read.B.Place) != (-2, -2)).CountBy(read =>
                (read.A.Place, read.B.Place) switch
                {
                    (_, -2) => "only_in_a",
                    (-2, _) => "only_in_b",
                    (-1, -1) => "unmapped_in_both",
                    (_, -1) => "mapped_only_in_a",
                    (-1, _) => "mapped_only_in_b",
                    _ => read.A.Place != read.B.Place ? "moved" : read.A == read.B ? "same" : "other_mapq",
                }).ToDictionary());
        });

        static string Record((int Place, int Quality) hit) =>
            hit.Place switch { -2 => "", -1 => "4 * 0 0 *", _ => $"0 one {1 + (1000 * hit.Place)} {hit.Quality} 100M" };
    }

    [Fact]
    public void A_sample_takes_the_same_reads_from_both_files_and_keeps_mates_together()
    {
        string[] names = [.. Enumerable.Range(0, 2000).Select(read => $"r{read}")];
        string a = Sam("a", names.Select(name => (name, "65 one 1 60 9M;129 one 1 60 9M")));
        string b = Sam("b", names.Reverse().Select(name => (name, "65 two 1 60 9M;129 two 1 60 9M")));

        string[][] listed = List("--sample", "0.25", a, b);

        listed.Should().OnlyContain(line => line[1] == "moved");
        listed.CountBy(line => line[0][..^2]).Should().OnlyContain(pair => pair.Value == 2)
            .And.HaveCountGreaterThan(440).And.HaveCountLessThan(560);
        _files.Run("diff --sample 0.25", a, b).Output.Should().Contain("25 % of the reads");
    }

    [Fact]
    public void A_record_takes_three_dozen_bytes() => System.Runtime.CompilerServices.Unsafe.SizeOf<Part>().Should().Be(36);

    [Theory]
    [InlineData("@SQ\tSN:one\tLN:99\n", "the references disagree: one has 100000 bases in *a, and 99 in *b")]
    [InlineData("r\t9\t0\t9\t+\tone\t99\t0\t9\t9\t9\t60\n", "the references disagree: one has 100000 bases in *a, and 99 in *b")]
    [InlineData("@SQ\tSN:1\tLN:100000\n", "the references disagree: they share no name; *a has one, and *b has 1")]
    [InlineData("r\t9\t0\t9\t+\t1\t99\t0\t9\t9\t9\t60\n", "the references disagree: they share no name; *")]
    [InlineData("s\t9\t0\t9\t+\tone\t100000\t0\t9\t9\t9\t60\n", "*a and *b have no read in common; *")]
    [InlineData("", "*no read in common: *b has no primary record")]
    [InlineData("@read\nACGT\n+\nIIII\n", "*b: line 1: this is neither SAM *")]
    [InlineData("CRAM\u0003", "*b: the CRAM file is truncated")]
    [InlineData("\r\nr\tx\tone\t1\t60\t9M\t*\t0\t0\t*\t*\n", "*b: line 2 (r): the FLAG is 'x', *")]
    [InlineData("r\t0\tone\t0\t60\t9M\t*\t0\t0\t*\t*\n", "*b: line 1 (r): the POS is '0', *")]
    [InlineData("r\t0\tone\t1\t60\t9M3\t*\t0\t0\t*\t*\n", "*b: line 1 (r): the CIGAR is malformed at '3'")]
    [InlineData("r\t0\tone\t1\t60\t4000000000M\t*\t0\t0\t*\t*\n", "*b: line 1 (r): the alignment ends beyond *")]
    [InlineData("r\t0\tone\t1\t60\t4M\t*\t0\t0\tACGT\tII", "*b: line 1 (r): *truncated")]
    [InlineData("r\t9\t5\t4\t+\tone\t100000\t0\t9\t9\t9\t60\n", "*b: line 1 (r): the query end is '4', *")]
    [InlineData("r\t9\t0\t9\t+\tone\t100000\t0\t9\t9\t9\t60\tcg:Z:8M\n", "*b: line 1 (r): the CIGAR does not add up *")]
    public void Files_that_cannot_be_compared_are_refused_and_leave_no_list(string text, string message)
    {
        _files.Refusal("diff", "--list", _files.PathOf("list"), Sam("a", ("r", "0 one 1 60 9M")), _files.Write("b", text))
            .Should().Match($"blend: {message}");
        File.Exists(_files.PathOf("list")).Should().BeFalse();
    }

    [Fact]
    public void A_header_with_more_targets_draws_a_warning()
    {
        string a = Sam("a", ("r", "0 one 1 60 9M"));

        _files.Run("diff", a, _files.Write("b", "@SQ\tSN:decoy\tLN:5\n" + File.ReadAllText(a)))
            .Errors.Should().Contain("one header lacks decoy");
    }

    [Fact]
    public void A_wrong_command_line_is_refused()
    {
        string a = Sam("a", ("r", "0 one 1 60 9M"));

        _files.Refusal("diff", a).Should().Contain("takes two");
        _files.Refusal("diff --sample 0", a, a).Should().Contain("above 0");
        _files.Refusal("diff", "--list", a, a, a).Should().Contain("would overwrite");
        _files.Refusal("diff", "--list", _files.PathOf("output"), a, a).Should().Contain("same place");
    }

    public void Dispose() => _files.Dispose();

    private static string Paf(string name, int start) => $"{name}\t100\t0\t100\t+\tone\t100000\t{start}\t{start + 100}\t100\t100\t60\n";

    private static Dictionary<string, int> Outcomes(JsonElement json) => json.GetProperty("outcomes").EnumerateObject()
        .Where(outcome => outcome.Value.GetInt32() > 0).ToDictionary(outcome => outcome.Name, outcome => outcome.Value.GetInt32());

    private string Sam(string file, params IEnumerable<(string Name, string Records)> reads) => _files.Write(file, Header + string.Concat(
        from read in reads
        from record in read.Records.Split(';', StringSplitOptions.RemoveEmptyEntries)
        select $"{read.Name} {record} * 0 0 * * NM:i:2\n".Replace(' ', '\t')));

    private JsonElement Json(string a, string b) => JsonElement.Parse(_files.Run("diff --json", a, b).Output!);

    private string[][] List(params string[] arguments)
    {
        _files.Run("diff", ["--list", _files.PathOf("list"), .. arguments]);
        return [.. File.ReadLines(_files.PathOf("list")).Skip(1).Select(line => line.Split('\t'))];
    }
}
