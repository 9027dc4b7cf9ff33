using System.Text;
using System.Text.RegularExpressions;
using Blend.Platform;
using Blend.Reading;
using Blend.Sam;
using Blend.Sequences;
using Blend.Tests.Compression;
using Blend.Writing;

namespace Blend.Tests.Reading;

/// <summary>Damaged input gives either one line that names the file, or reads that make valid SAM and BAM.</summary>
public partial class MutationTests
{
    private const string Fastq =
        "@a 1:N:0:AC\nACCGT\n+\nIIIII\n@b MM:Z:C+mh,0,1;\tML:B:C,1,2,3,4\tMN:i:6\tOQ:Z:123456\txf:B:f,1.5\nACCGCT\n+b\nIII\nIII\n";

    private static readonly byte[] Bam = PlainBam.Raw("@HD\tSO:coordinate\n@RG\tID:g\tSM:x\n",
        new BamRead("a", 0x91, "ACCGT", "IIIII",
            $"RGZg\0OQZ12345\0E2ZACGTA\0xhH0F\0xff\0\0\u00C0?MMZG+m,0;\0MLBC{PlainBam.Int(1)}\u0007MNC\u0005")
        { Cigar = [5 << 4] },
        new BamRead("a", 0x41, "ACG", Tags: $"xaAxxbBs{PlainBam.Int(1)}\u0001\u0002"));

    [Theory]
    [InlineData("FASTA", 1500)]
    [InlineData("FASTQ", 3000)]
    [InlineData("UTF-16", 500)]
    [InlineData("BAM", 4000)]
    [InlineData("gzip", 300)]
    [InlineData("BGZF", 300)]
    [InlineData("zstd", 300)]
    public void Only_clean_errors_come_of_mutations(string format, int trials)
    {
        byte[] sound = format switch
        {
            "FASTA" => ReaderBench.Bytes(">a x\nACGT\nAC\n>b\nGGN\n"),
            "FASTQ" => ReaderBench.Bytes(Fastq),
            "UTF-16" => Encoding.Unicode.GetBytes("\uFEFF" + Fastq),
            "BAM" => Bam,
            "gzip" => Compressing.Gzip(ReaderBench.Bytes(Fastq)),
            "BGZF" => Compressing.Bgzf(Bam, 100),
            _ => Compressing.Zstd(ReaderBench.Bytes(Fastq)),
        };
        var random = new Random(1);
        int refused = 0;
        for (int trial = 0; trial < trials; trial++)
        {
            try
            {
                ReadAndWrite(Mutate(sound, random));
            }
            catch (BlendException fault)
            {
                fault.Message.Should().MatchRegex(@"\Areads\.fq: \P{Cc}+\z");
                refused++;
            }
        }
        refused.Should().BeInRange(1, trials - 1);
    }

    [GeneratedRegex(@"\A[^\0- @][^\0- ]*\t2048\t\*\t0\t0\t[0-9MH]+\t\*\t0\t0\t([A-Z]+|\*)\t\*(\t[A-Za-z][A-Za-z0-9]:[AifZHB]:[ -~]*)*\z")]
    private static partial Regex ValidRecord { get; }

    private static byte[] Mutate(byte[] sound, Random random)
    {
        List<byte> bytes = [.. sound];
        for (int edits = random.Next(1, 4); edits > 0 && bytes.Count > 0; edits--)
        {
            int at = random.Next(bytes.Count), span = random.Next(Math.Min(12, bytes.Count - at) + 1);
            byte value = random.Next(2) == 0 ? (byte)random.Next(256) : (byte)"\0\t\n\r @>+,;:9\u007F\u00FF"[random.Next(14)];
            Action edit = random.Next(8) switch
            {
                0 => () => bytes.RemoveRange(at, span),
                1 => () => bytes.InsertRange(at, bytes.GetRange(at, span)),
                2 => () => bytes.Insert(at, value),
                3 => () => bytes.RemoveRange(at, bytes.Count - at),
                _ => () => bytes[at] = value,
            };
            edit();
        }
        return [.. bytes];
    }

    // Each read is written with its first base clipped, which takes its tags down the longest path.
    private static void ReadAndWrite(byte[] file)
    {
        using SequenceReader reader = ReaderBench.Open(file);
        (reader.KeepTags, reader.NamesForSam) = (KeptTags.All, true);
        foreach (ReadGroup group in reader.Origin().Groups)
            group.Line.Should().MatchRegex(@"\A@RG(\t[A-Za-z][A-Za-z0-9]:\P{Cc}+)+\z");

        using var batch = new SequenceBatch();
        for (; reader.ReadInto(batch); batch.Clear())
        {
            SequenceRecord read = batch[0];
            TextBuffer text = new TextBuffer().Append(read.Name).Append("\t2048\t*\t0\t0\t1H1M\t*\t0\t0\t"u8)
                .Append(read.Bases.Length > 1 ? read.Bases[1..] : "*"u8).Append("\t*"u8);
            new QueryTags(new OutputOptions { Comments = true }).WriteSam(read, false, text);
            string line = Encoding.Latin1.GetString(text.Written);
            ValidRecord.IsMatch(line).Should().BeTrue(line);

            TextBuffer bam = new TextBuffer().Append(PlainBam.Raw(""));
            new BamEncoder(new SequenceCatalog(), []).Encode(text.Written, bam);
            ReaderBench.All(bam.Written.ToArray()).Should().BeEmpty("the record is sound, and not primary");
        }
    }
}
