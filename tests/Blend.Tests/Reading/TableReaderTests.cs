using System.Text;
using Blend.Reading;

namespace Blend.Tests.Reading;

public sealed class TableReaderTests : IDisposable
{
    private readonly Workbench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("a\t1\nb\t2", "a|1 b|2")]
    [InlineData("\uFEFFa\t1\t\t\r\n\t\t\r\n\r\n\uFEFF b \t 2 \r\n", "a|1 b|2")]
    [InlineData("# note\r  a   1\r\"# quoted\"\rb 2\r", "a|1 b|2")]
    [InlineData("Title\nname\tvalue\na\t1\nb\tx\n", "a|1 b|x")]
    [InlineData("sep=;\n\"name\";\"value\"\n\"a,b\";1;\"x;\"\"y\"\"\"\n;;\n", "a,b|1|x;\"y\"")]
    [InlineData("a, 1,,\"2,3,\",\n,,,\n", "a|1||2,3,")]
    [InlineData("\t1\t\"open\tx\n", "|1|\"open|x")]
    [InlineData("w\nx\ny\nz\n", "z")]
    public void Every_way_of_saving_gives_the_cells(string text, string expected)
    {
        foreach (Encoding encoding in (Encoding[])[new UTF8Encoding(), Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32])
        {
            File.WriteAllText(_bench.PathOf("table"), encoding.Preamble.IsEmpty ? text : text.TrimStart('\uFEFF'), encoding);
            using var table = new TableReader(_bench.PathOf("table"));
            List<string> rows = [];
            while (table.NextRow())
            {
                table.SplitAsCsv();
                if (!table.IsHeading())
                    rows.Add(string.Join('|', Enumerable.Range(0, table.Count).Select(table.Text)));
            }
            string.Join(' ', rows).Should().Be(expected, encoding.EncodingName);
        }
    }
}
