using System.Text;
using Blend.Platform;
using Blend.Sequences;
using Blend.Tests.Reading;
using Blend.Writing;

namespace Blend.Tests.Writing;

public class BamOutputTests
{
    [Theory]
    [InlineData("r\t4\t*\t0\t0\t*\t*\t0\t0\t*\t*", 4680)]
    [InlineData("r\t0\ta\t1\t60\t2S3=1X1I2D4N\t*\t0\t0\tACGTNRY\t!~IIIII", 4681)]
    [InlineData("r\t99\tb\t16384\t255\t5H2M\t=\t7\t-20\tAC\t*", 585)]
    [InlineData("r\t69\tb\t16385\t0\t*\ta\t9\t0\tA\tI", 4682)]
    [InlineData("r\t256\tb\t1\t0\t1M67108864N1M\t*\t0\t0\t*\t*", 0)]
    [InlineData("r\t4\t*\t0\t0\t*\t*\t0\t0\tA\tI\taa:A:x\tab:Z:\tac:H:0F\tad:f:-0.25\tae:B:s,-300,1\taf:B:f,1.5,2\tag:B:C", 4680)]
    [InlineData("r\t4\t*\t0\t0\t*\t*\t0\t0\tA\tI\ta1:i:-128\ta2:i:-129\ta3:i:-32769\ta4:i:255\ta5:i:256\ta6:i:65536\ta7:i:4294967295",
        4680)]
    public void A_record_reads_back_as_its_text(string line, int bin)
    {
        var (text, bins) = Encode(line);
        text.Should().Be(line + "\n");
        bins.Should().Equal(bin);
    }

    [Theory]
    [InlineData(65_535)]
    [InlineData(65_537)]
    public void A_CIGAR_moves_to_its_tag_only_when_it_is_too_long(int operations)
    {
        int pairs = operations / 2;
        string bases = new('A', pairs + 1), cigar = string.Concat(Enumerable.Repeat("1M2D", pairs)) + "1M";

        string[] fields = Encode($"r\t0\tb\t1\t0\t{cigar}\t*\t0\t0\t{bases}\t*").Text.TrimEnd().Split('\t');

        bool moves = operations > ushort.MaxValue;
        fields[5].Should().Be(moves ? $"{pairs + 1}S{(3 * pairs) + 1}N" : cigar);
        fields[11..].Should().Equal(moves ? ["CG:B:I" + string.Concat(Enumerable.Repeat(",16,34", pairs)) + ",16"] : []);
    }

    [Theory]
    [InlineData("0S9N\t*\t0\t0\t*\t*\tCG:B:I,144", "0S9N\t*\t0\t0\t*\t*\tCG:B:I,144")]
    [InlineData("268435460H1M\t*\t0\t0\tA\t*", "268435455H5H1M\t*\t0\t0\tA\t*")]
    [InlineData("3M\t*\t0\t0\tAXZ\t*", "3M\t*\t0\t0\tANN\t*")]
    public void What_BAM_cannot_hold_is_adapted(string given, string expected) =>
        Encode($"r\t0\tb\t1\t0\t{given}").Text.Should().Be($"r\t0\tb\t1\t0\t{expected}\n");

    [Fact]
    public void Every_letter_is_packed_alike_at_any_place_in_a_long_read()
    {
        string letters = string.Concat(Enumerable.Repeat("ABCDEFGHIJKLMNOPQRSTVWXYZ", 5));
        Encode($"r\t4\t*\t0\t0\t*\t*\t0\t0\t{letters}\t*").Text.Split('\t')[9]
            .Should().Be(string.Concat(letters.Select(letter => "ACMGRSVTWYHKDB".Contains(letter) ? letter : 'N')));
    }

    private static (string Text, List<int> Bins) Encode(string line)
    {
        var catalog = new SequenceCatalog();
        catalog.Add("a"u8, 100);
        catalog.Add("empty"u8, 0);
        catalog.Add("b"u8, 100_000_000);
        catalog.Seal();
        TextBuffer header = new(), bytes = new();
        SamHeader.Write(catalog, [], header);
        new BamEncoder(catalog, SamHeader.WriteBam(header.Written, catalog, bytes)).Encode(Encoding.ASCII.GetBytes(line + "\n"), bytes);
        var (text, bins) = PlainBam.ToSam(bytes.Written.ToArray());
        return (text[header.Length..], bins);
    }
}
