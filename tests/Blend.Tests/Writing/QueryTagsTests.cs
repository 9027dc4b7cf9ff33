using System.Text;
using Blend.Platform;
using Blend.Sequences;
using Blend.Simulation;
using Blend.Tests.Reading;
using Blend.Writing;

namespace Blend.Tests.Writing;

public class QueryTagsTests
{
    [Theory]
    [InlineData("1:N:0:ACGT", "CO:Z:1:N:0:ACGT")]
    [InlineData("runid=7 ch=3", "CO:Z:runid=7 ch=3")]
    [InlineData("BC:Z:AC GT\txi:i:-3\txf:f:-1.5e3\txa:A:c\txh:H:0F\txb:B:c,-128,127\txg:B:f,.5,2\txe:B:I", null)]
    [InlineData("free\tBC:Z:AC\t\tCO:Z:more\twords", "BC:Z:AC\tCO:Z:free more words")]
    [InlineData("xi:i:1 xj:i:2", "CO:Z:xi:i:1 xj:i:2")]
    [InlineData("xi:i:4294967296\txb:B:C,256\txc:B:C,\txd:B:q,1", "CO:Z:xi:i:4294967296 xb:B:C,256 xc:B:C, xd:B:q,1")]
    [InlineData("xf:f:1.\txa:A:\txh:H:F\t1x:Z:a\txg:B:f,,1", "CO:Z:xf:f:1. xa:A: xh:H:F 1x:Z:a xg:B:f,,1")]
    [InlineData("a\0b\u00E9\txz:Z:\u001B", "xz:Z:%1B\tCO:Z:a%00b%E9")]
    [InlineData("BC:Z:A\tBC:Z:C\tNM:Z:taken\tSA:Z:stale\tCG:B:I,16", "BC:Z:A")]
    public void Any_comment_becomes_valid_tags(string comment, string? expected) => Tags(comment).Should().Be(expected ?? comment);

    // The Cs of the read are at 1, 2, 5, 7 and 8.
    [Theory]
    [InlineData(16, "10M", "MM:Z:C+m?,0,1,1;\tML:B:C,1,2,3\tMN:i:10")]
    [InlineData(2048, "2H6M2H", "MM:Z:C+m?,1;\tML:B:C,2\tMN:i:6")]
    [InlineData(2048, "4M6H", "MM:Z:C+m?,0;\tML:B:C,1\tMN:i:4")]
    [InlineData(2064, "4M6H", "MM:Z:C+m?,1;\tML:B:C,3\tMN:i:4")]
    [InlineData(2048, "3H2M5H", "MM:Z:C+m?;\tML:B:C\tMN:i:2")]
    public void Modifications_follow_the_clip(int flag, string cigar, string expected) =>
        Tags("MM:Z:C+m?,0,1,1;\tML:B:C,1,2,3\tMN:i:10", flag, cigar).Should().Be(expected);

    [Theory]
    [InlineData("MM:Z:C+mh,0,1;N+76792,4;U-a.,0;\tML:B:C,1,2,3,4,5,6", "MM:Z:C+mh,1;N+76792,2;U-a.,0;\tML:B:C,3,4,5,6\tMN:i:6")]
    [InlineData("Mm:Z:C+m,2;", "Mm:Z:C+m,1;\tMN:i:6")]
    [InlineData("MM:Z:C+m,5;\tML:B:C,1", "")]
    [InlineData("MM:Z:C+m,2;\tML:B:C,1,2", "")]
    [InlineData("MM:Z:C+m,1,0;\tML:B:C,1", "")]
    [InlineData("MM:Z:C+m,2;\tMN:i:11", "")]
    [InlineData("MM:Z:nonsense", "")]
    [InlineData("ip:B:C,1,2\tnp:i:5\tOQ:Z:0123456789", "np:i:5\tOQ:Z:234567")]
    public void A_clipped_record_keeps_only_what_can_be_made_to_fit(string comment, string expected) =>
        Tags(comment, 2048, "2H6M2H").Should().Be(expected);

    [Fact]
    public void Text_for_each_base_follows_the_strand() => Tags("OQ:Z:0123456789", 2064, "1H3M6H").Should().Be("OQ:Z:876");

    [Fact]
    public void A_record_without_bases_has_no_modifications() =>
        Tags("MM:Z:C+m,0;\tML:B:C,1\tMN:i:10\tOQ:Z:0123456789\tnp:i:5", 256, "0M").Should().Be("np:i:5");

    [Fact]
    public void The_clip_is_found_in_a_CIGAR_that_has_moved_to_its_tag() =>
        Append($"r\t2048\tt\t1\t0\t4S4N\t*\t0\t0\tACCG\t*\tNM:i:0\tCG:B:I,{(6 << 4) | 5},{4 << 4}", false, "ACCGTCACCG", "MM:Z:C+m,4;")
            .Should().Be("MM:Z:C+m,1;\tMN:i:4");

    [Fact]
    public void Every_call_inside_a_clip_keeps_its_base_and_its_probability()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 300; trial++)
        {
            string read = ReaderBench.RandomText(random, "ACGT", 60);
            int[] cytosines = Cytosines(read), called = [.. Enumerable.Range(0, cytosines.Length).Where(_ => random.Next(2) == 0)];
            int from = random.Next(1, 59), to = random.Next(from + 1, 61);
            bool isReverse = random.Next(2) == 0;
            string comment = $"MM:Z:C+m{string.Concat(called.Select((rank, i) => $",{rank - (i == 0 ? 0 : called[i - 1] + 1)}"))};"
                + $"\tML:B:C{string.Concat(called.Select(rank => $",{cytosines[rank]}"))}";

            string[] tags = Tags(comment, isReverse ? 2064 : 2048, $"{(isReverse ? 60 - to : from)}H{to - from}M", read).Split('\t');

            int rank = -1;
            int[] expected = [.. called.Select(call => cytosines[call]).Where(position => position >= from && position < to)];
            Numbers(tags[0].TrimEnd(';')).Select(skip => from + Cytosines(read[from..to])[rank += skip + 1])
                .ToArray().Should().Equal(expected);
            Numbers(tags[1]).Should().Equal(expected);
        }

        static int[] Cytosines(string bases) => [.. Enumerable.Range(0, bases.Length).Where(i => bases[i] == 'C')];
        static IEnumerable<int> Numbers(string tag) => tag.Split(',').Skip(1).Select(int.Parse);
    }

    private static string Tags(string comment, int flag = 0, string cigar = "10M", string read = "ACCGTCACCG")
    {
        int length = int.Parse(cigar[..cigar.IndexOf('M')].Split('H')[^1], null);
        string bases = length == 0 ? "*" : Dna.ReverseComplement(read)[..length];
        return Append($"earlier\nr\t{flag}\tt\t1\t0\t{cigar}\t*\t0\t0\t{bases}\t*\tNM:i:0", length == read.Length, read, comment);
    }

    private static string Append(string soFar, bool isWhole, string read, string comment)
    {
        TextBuffer text = new TextBuffer().Append(soFar);
        new QueryTags(new OutputOptions { Comments = true })
            .WriteSam(new SequenceRecord("r"u8, ReaderBench.Bytes(comment), ReaderBench.Bytes(read), []), isWhole, text);
        return Encoding.Latin1.GetString(text.Written[soFar.Length..]).TrimStart('\t');
    }
}
