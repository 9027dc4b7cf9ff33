using System.Text;
using Blend.Tests.Compression;

namespace Blend.Tests.Reading;

public class WideTextTests
{
    private static readonly string Text =
        string.Concat(Enumerable.Range(0, 3000).Select(i => $"@r{i} caf\u00E9 \U0001F9EC\r\nACGT\r\n+\r\nIIII\r\n"));

    [Theory]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("utf-32BE", true)]
    public void Wide_text_reads_as_UTF_8_does(string name, bool hasMark)
    {
        byte[] file = Encoding.GetEncoding(name).GetBytes(hasMark ? "\uFEFF" + Text : Text);
        List<TextRecord> expected = ReaderBench.All(Encoding.UTF8.GetBytes(Text));

        ReaderBench.All(file, bytesPerRead: 7).Should().Equal(expected);
        ReaderBench.All(Compressing.Gzip(file)).Should().Equal(expected);
    }

    [Fact]
    public void Broken_characters_are_refused()
    {
        byte[] file = Encoding.Unicode.GetBytes(">a\nACGT");
        ReaderBench.Error(file[..^1]).Should().Be("reads.fq: the UTF-16 text is truncated inside a character");
        ReaderBench.Error([.. file, 0, 0xDC, .. file]).Should().Be("reads.fq: the UTF-16 text has an invalid character");
    }
}
