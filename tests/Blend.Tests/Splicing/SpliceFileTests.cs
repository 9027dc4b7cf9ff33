using Blend.Sequences;
using Blend.Splicing;

namespace Blend.Tests.Splicing;

/// <summary>Files of splice sites with odd rows. <see cref="SpliceFlagTests"/> has the sound ones.</summary>
public class SpliceFileTests : SpliceBench
{
    private const string Transcript = "chr\t100\t200\tt\t0\t+\t100\t200\t0\t";

    [Theory]
    [InlineData(Transcript + "3\t10,20,10\t90,40,0", "110-140 160-190", "its blocks are out of order")]
    [InlineData(Transcript + "3\t30,20,10\t0,20,90", "140-190", "its blocks overlap, or run past the end")]
    [InlineData(Transcript + "3\t10,20,10\t0,40,150", "110-140", "its blocks overlap, or run past the end")]
    [InlineData(Transcript + "3\t10,10\t0,90", "110-190", "the block count in column 10 is '3', not 2")]
    [InlineData(Transcript + "2\t10\t0,90", "", "the blocks have 1 sizes and 2 starts")]
    [InlineData("chr\t100\t200\tj\t0\t+\ta\tb\tc\td\te\tf", "100-200", "columns 10 to 12 are not blocks, so it is taken for one intron")]
    [InlineData("chr\t100\t200\tj\t0\t*", "100-200", "the strand in column 6 is '*', not +, - or .")]
    [InlineData("chr\t100\t200\tj\t0\t0", "100-200", "the strand in column 6 is '0'")]
    [InlineData("chr\t100\t200\tj\t0\tNA", "100-200", "the strand in column 6 is 'NA'")]
    [InlineData("chr\t200\t100", "", "the end 100 is before the start 200")]
    [InlineData("chr\t100", "", "column 3 is missing")]
    [InlineData("\t100\t200", "", "the sequence has no name")]
    [InlineData("chrom\tstart\tend", "", "the start in column 2 is 'start'")]
    [InlineData("chr\t1.000\t2000", "", "the start in column 2 is '1.000'")]
    [InlineData("chr\t100\t1.23E+08", "", "the end in column 3 is '1.23E+08'")]
    [InlineData("chr\tx\texon\t1O0\t200\t.\t+\t.\tParent=a", "", "the start in column 4 is '1O0'")]
    [InlineData("chr\tx\texon\t100\t200\t.\t+\t.\tgene_id 1", "", "the exon has neither a transcript_id nor a Parent")]
    public void An_odd_row_gives_what_it_can_and_is_counted(string row, string introns, string cause)
    {
        (string found, string[] warnings) = Read($"chr\t1\t9\n{row}\n{row}\nchr\t900\t990\n");

        found.Should().Be($"1-9 {introns} 900-990".Replace("  ", " "));
        warnings.Should().ContainSingle().Which.Should().Contain($"a.bed: line 2: {cause}")
            .And.EndWith($"(odd rows: 2 of 4, of which {(introns == "" ? 2 : 0)} left out)");
    }

    [Theory]
    [InlineData("chr\t1.202E+03\t1.5e3", "1202-1500")]
    [InlineData(Transcript + "2\t10,10,\t0,90,\tgene\t7", "110-190")]
    [InlineData(Transcript + "1\t100\t0", "")]
    [InlineData("chr\t100\t200\tj\t0\t+\tGT-AG\t7", "100-200")]
    public void A_row_that_is_only_unusual_has_no_warning(string row, string introns) =>
        Read(row).Should().BeEquivalentTo((introns, Array.Empty<string>()));

    [Fact]
    public void A_run_warns_of_odd_rows_and_of_unknown_sequences_and_goes_on()
    {
        Gene gene = Gene.Of(Random, 200, 900, 200);
        string bed = Bench.Write("a.bed", "chr\t1200\t2100\tj\t0\t*\nchrUn\t1\t9\nchr\t9\t1\n");

        Outcome outcome = Bench.Run(
            $"-cx splice --junc-bed {bed}", Bench.Fasta("g.fa", ("chr", gene.Locus)), Bench.Fasta("r.fa", ("r", gene.Transcript)));

        outcome.Rows.Single().NumericTag("AS").Should().Be(Map("-x splice", gene).NumericTag("AS") + (2 * 9));
        outcome.Errors.Should().Contain("(odd rows: 2 of 3, of which 1 left out)")
            .And.Contain("a.bed: the reference lacks 1 of its 2 sequences, such as chrUn");
    }

    [Theory]
    [InlineData("--junc-bed", "chr\t5\nchr\t9\t8\n", "line 1: column 3 is missing")]
    [InlineData("--junc-bed", "chr\thavana\texon\tone\t9\t.\t+\t.\tParent=a\n", "line 1: the start in column 4 is 'one', not a whole")]
    [InlineData("--junc-bed", "chr\thavana\tgene\t1\tnine\n", "line 1: the end in column 5 is 'nine'")]
    [InlineData("--pass1", "chr\tx\texon\t1\t9\t.\t+\t.\tParent=a\n", "line 1: a first pass is BED with scores")]
    [InlineData("--pass1", "chr\t1\t9\tj\thigh\t+\n", "line 1: the score in column 5 is 'high'")]
    [InlineData("--spsc", "chr\t1\t+\tX\t3\n", "line 1: the site in column 4 is 'X', not D or A")]
    [InlineData("-j", "@r\nACGT\n+\nIIII\n", "line 4: column 2 is missing")]
    public void A_file_without_a_usable_row_is_refused(string flag, string text, string cause) =>
        Bench.Refusal($"-ax splice {flag} {Bench.Write("bad.txt", text)} g.fa r.fa").Should().Contain($"bad.txt: {cause}");

    private (string Introns, string[] Warnings) Read(string text)
    {
        var notes = new SpliceFileNotes();
        var catalog = new SequenceCatalog();
        catalog.Add("chr"u8, 2000);
        catalog.Seal();
        Mark[] ends = SpliceFiles.ReadJumps(Bench.Write("a.bed", text), isFirstPass: false, notes).On("chr"u8).ToArray();
        IEnumerable<string> introns = ends.Where(end => end.Position < end.Value).Select(start => $"{start.Position}-{start.Value}");
        return (string.Join(' ', introns), [.. notes.Warnings(catalog)]);
    }
}
