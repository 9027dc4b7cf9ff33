using Blend.Files;
using Blend.Reading;
using Blend.Sequences;
using Blend.Tests.Compression;
using CsCheck;

namespace Blend.Tests.Reading;

/// <summary>Threads that parse from guessed record starts give the records, warnings and error that one parser gives.</summary>
public class ParallelParserTests
{
    [Fact]
    public void Any_layout_with_any_damage_reads_as_on_one_thread() =>
        Gen.Select(Gen.Int, Gen.OneOfConst(5, 60, 400, 1500, 4000), Gen.Int[0, 3]).Check(400, item =>
        {
            (Random random, int blockLength, int edits) = (new Random(item.Item1), item.Item2, item.Item3);
            string text = SequenceReaderProperties.RandomFile(random, mostRecords: 80);
            string[] oddities = ["", "@", ">", "+", "\n", " ", "A", "-", "1", "\n--\n", "\n#note\n", "\n@", "\n\u00EF\u00BB\u00BF"];
            for (; edits > 0; edits--)
            {
                int at = random.Next(text.Length);
                text = text.Remove(at, random.Next(2)).Insert(at, oddities[random.Next(oddities.Length)]);
            }
            ShouldReadAsOnOneThread(ReaderBench.Bytes(text), blockLength, keepsQualities: random.Next(2) == 0);
        });

    // Each record's qualities spell a sound record, at which every guess then starts.
    [Fact]
    public void Qualities_that_look_like_records_do_not_mislead()
    {
        const string Record = "@true\nACGTACGTACGTACGTAC\n+\n@f\nAC\n+f\nII\n@g\nAC\n+g\nII\nII\n";
        byte[] text = ReaderBench.Bytes(string.Concat(Enumerable.Repeat(Record, 300)));
        foreach (int blockLength in new[] { 17, 50, 333 })
            ShouldReadAsOnOneThread(text, blockLength).Should().HaveCount(300).And.OnlyContain(line => line.Contains("Name = true"));
    }

    [Theory]
    [InlineData("\n", "")]
    [InlineData("\r\n", "")]
    [InlineData("\n", "-")]
    [InlineData("\n", "\n;note\n")]
    [InlineData("\n", "7")]
    public void A_sequence_of_many_blocks_is_joined_in_order(string lineEnd, string oddity)
    {
        var random = new Random(1);
        string text = string.Concat(new[] { 50_000, 10, 0, 3000, 70_000 }.Select((length, i) => $">chr{i} letters{lineEnd}"
            + string.Concat(ReaderBench.RandomText(random, "ACGTacgtun", length).Chunk(61).Select(line => new string(line) + lineEnd))));
        ShouldReadAsOnOneThread(ReaderBench.Bytes(text.Insert(100_000, oddity)), blockLength: 1000).Should().HaveCountGreaterThan(4);
    }

    [Theory]
    [InlineData("plain")]
    [InlineData("gzip")]
    [InlineData("damaged gzip")]
    [InlineData("BGZF without its end")]
    [InlineData("zstd")]
    public void A_file_of_several_blocks_reads_as_on_one_thread(string form)
    {
        using var bench = new Workbench();
        byte[] text = FilePartTests.Make("fastq");
        File.WriteAllBytes(bench.PathOf("reads"), form switch
        {
            "gzip" => Compressing.Gzip(text),
            "damaged gzip" => [.. Compressing.Gzip(text)[..^8], .. new byte[8]],
            "BGZF without its end" => Compressing.Bgzf(text)[..^Compressing.BgzfEnd.Length],
            "zstd" => Compressing.Zstd(text),
            _ => text,
        });
        List<string> shared = Transcript(SequenceReader.Open(bench.PathOf("reads"), threads: 3));
        List<string> alone = Transcript(SequenceReader.Open(bench.PathOf("reads")));

        // How many records come before a checksum is seen to fail depends on the sizes of the inflater's chunks.
        (form == "damaged gzip" ? shared[^1] == alone[^1] : shared.SequenceEqual(alone)).Should().BeTrue();
    }

    [Theory]
    [InlineData("fastq")]
    [InlineData("crlf")]
    [InlineData("fasta")]
    public void A_block_holds_every_record_from_the_last_header_before_it(string form)
    {
        byte[] text = FilePartTests.Make(form);
        using var pool = new SharedBatch.Pool();
        using var parser = new BlockParser(form != "fasta", new ParseOptions(true, false), new InputReport(null, "file"));
        TextBlock[] blocks = [.. Enumerable.Range(0, 40).Select(i => new TextBlock { Offset = 10_000 * i })];
        for (int i = 0; i < blocks.Length; i++)
        {
            blocks[i].Reset(pool.Rent());
            blocks[i].Chunk.Bytes = new ArraySegment<byte>(text, 10_000 * i, 10_000);
            parser.Parse(blocks.ElementAtOrDefault(i - 1), blocks[i]);
        }

        TextRecord[] records = [.. blocks.SelectMany(block => ReaderBench.Records(block.Batch.Records).Take(block.Starts.Count))];
        records.Length.Should().BeGreaterThan(600);
        records.SequenceEqual(ReaderBench.All(text).Take(records.Length)).Should().BeTrue();
    }

    [Fact]
    public void A_batch_keeps_its_records_when_the_reader_has_gone()
    {
        byte[] text = FilePartTests.Make("fastq");
        using var batch = new SequenceBatch();
        using (SequenceReader reader = ReaderBench.Open(text, KeptChunk.MostBytes / 8, threads: 2))
        {
            reader.SharedFrom = 0;
            reader.Fill(batch, 600_000);
        }
        ReaderBench.Records(batch).SequenceEqual(ReaderBench.All(text).Take(2000)).Should().BeTrue();
    }

    private static List<string> ShouldReadAsOnOneThread(byte[] text, int blockLength, bool keepsQualities = true)
    {
        List<string> shared = Transcript(ReaderBench.Open(text, blockLength, threads: 3), keepsQualities);
        shared.Should().Equal(Transcript(ReaderBench.Open(text), keepsQualities));
        return shared;
    }

    // The records, with the warnings and the error where they come.
    private static List<string> Transcript(SequenceReader reader, bool keepsQualities = true)
    {
        List<string> lines = [];
        (reader.SharedFrom, reader.NamesForSam, reader.KeepQualities, reader.Warn) = (0, true, keepsQualities, lines.Add);
        using var batch = new SequenceBatch();
        using (reader)
        {
            try
            {
                for (; reader.ReadInto(batch); batch.Clear())
                    lines.Add(ReaderBench.Records(batch).Single().ToString());
            }
            catch (BlendException fault)
            {
                lines.Add(fault.Message);
            }
        }
        return lines;
    }
}
