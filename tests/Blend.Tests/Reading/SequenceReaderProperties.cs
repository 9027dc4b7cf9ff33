using System.Text;
using Blend.Sequences;
using CsCheck;

namespace Blend.Tests.Reading;

public class SequenceReaderProperties
{
    private static readonly Gen<int> BytesPerRead = Gen.OneOfConst(1, 7, 33, 700, int.MaxValue);

    [Fact]
    public void The_reader_agrees_with_the_reference_parser() => ForFiles((random, bytesPerRead) =>
    {
        string text = RandomFile(random);
        ReaderBench.All(ReaderBench.Bytes(text), bytesPerRead).Should().Equal(ReferenceParse(text));
    });

    [Fact]
    public void Damaged_text_is_refused_or_read_as_the_reference_parser_reads_it() => ForFiles((random, bytesPerRead) =>
    {
        string text = RandomFile(random);
        int at = random.Next(text.Length);
        text = text.Remove(at, Math.Min(random.Next(4), text.Length - at))
            .Insert(at, ReaderBench.RandomText(random, "@>+\n A-1", random.Next(2)));
        List<TextRecord> records;
        try
        {
            records = ReaderBench.All(ReaderBench.Bytes(text), bytesPerRead);
        }
        catch (BlendException fault)
        {
            fault.Message.Should().StartWith(ReaderBench.FileName).And.NotContainAny("\n", "\r");
            return;
        }
        records.Should().Equal(ReferenceParse(text));
    });

    [Fact]
    public void The_letter_kernel_classifies_every_byte_in_vector_and_scalar_positions()
    {
        foreach (int position in new[] { 0, 15, 31, 32, 63, 64, 68 })
        {
            for (int value = 0; value < 256; value++)
            {
                byte[] text = ReaderBench.Bytes(new string('c', 70)), bases = new byte[70];
                text[position] = (byte)value;
                int written = SequenceLetters.Copy(text, bases, out int consumed);

                int expected = char.IsAsciiLetter((char)value) || value == '\n' ? text.Length : position;
                (consumed, Encoding.Latin1.GetString(bases, 0, written))
                    .Should().Be((expected, Normalise(Encoding.Latin1.GetString(text, 0, expected).Replace("\n", ""))));
            }
        }
    }

    // A seed fixes only the first case of a sample, so that one case carries all the files.
    private static void ForFiles(Action<Random, int> check) => Gen.Select(Gen.Int, BytesPerRead).Array[400].Sample(
        cases => Array.ForEach(cases, one => check(new Random(one.Item1), one.Item2)), seed: "0000blendIO1", iter: 1, threads: 1);

    internal static string RandomFile(Random random, int mostRecords = 20)
    {
        var lines = new List<string>();
        bool onlyFastq = random.Next(2) == 0;
        for (int count = random.Next(1, mostRecords); count > 0; count--)
        {
            bool isFastq = onlyFastq || random.Next(2) == 0;
            int length = random.Next(6) == 0 ? 0 : random.Next(200);
            string comment = random.Next(2) == 0 ? "" : " " + ReaderBench.RandomText(random, "ab \t@>", random.Next(9));
            lines.Add((isFastq ? "@" : ">") + ReaderBench.RandomText(random, "r1/@>+", random.Next(1, 9)) + comment);
            lines.AddRange(Wrap(random, ReaderBench.RandomText(random, "ACGTUNRZacgtunz", length)));
            if (isFastq)
                lines.AddRange(["+", .. Wrap(random, ReaderBench.RandomText(random, "!@+>I~", length))]);
            if (random.Next(5) == 0)
                lines.Add("");
        }
        string lineEnd = new[] { "\n", "\n", "\r\n", "\r" }[random.Next(4)];
        return string.Join(lineEnd, lines) + (random.Next(2) == 0 ? lineEnd : "");
    }

    private static IEnumerable<string> Wrap(Random random, string text) =>
        random.Next(2) == 0 ? [text] : text.Chunk(random.Next(1, 81)).Select(line => new string(line));

    private static List<TextRecord> ReferenceParse(string text)
    {
        var lines = new Queue<string>(text.Split('\r', '\n').Select(line => line.Trim()).Where(line => line != ""));
        var records = new List<TextRecord>();
        while (lines.TryDequeue(out string? header))
        {
            header.Should().MatchRegex(@"^[>@]\s*\S");
            header = header[0] + header[1..].TrimStart();
            string bases = "", qualities = "";
            while (lines.TryPeek(out string? line) && line.All(letter => char.IsAsciiLetter(letter) || letter == '-'))
                bases += lines.Dequeue().Replace('-', 'N');
            if (header[0] == '@')
            {
                lines.Dequeue().Should().StartWith("+");
                while (qualities.Length < bases.Length)
                    qualities += lines.Dequeue();
                qualities.Should().HaveLength(bases.Length);
            }
            string name = header[1..].Split(' ', '\t')[0];
            records.Add(new TextRecord(name, header[(1 + name.Length)..].Trim(), Normalise(bases), qualities));
        }
        return records;
    }

    private static string Normalise(string letters) => letters.ToUpperInvariant().Replace('U', 'T');
}
