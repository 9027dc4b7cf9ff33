using System.Text;
using Blend.Reading;
using Blend.Sequences;

namespace Blend.Tests.Reading;

internal sealed record TextRecord(string Name, string Comment, string Bases, string Qualities = "");

/// <summary>Runs the reader over bytes in memory. Text is Latin-1, so that a string can spell any byte.</summary>
internal static class ReaderBench
{
    public const string FileName = "reads.fq";

    public static byte[] Bytes(string text) => Encoding.Latin1.GetBytes(text);

    public static SequenceReader Open(byte[] bytes, int bytesPerRead = int.MaxValue, int threads = 1) =>
        new(new TrickleStream(bytes, bytesPerRead), FileName, threads);

    public static List<TextRecord> All(string text) => All(Bytes(text));

    public static List<TextRecord> All(byte[] bytes, int bytesPerRead = int.MaxValue, int threads = 1)
    {
        using SequenceReader reader = Open(bytes, bytesPerRead, threads);
        return All(reader);
    }

    public static List<TextRecord> All(SequenceReader reader)
    {
        using var batch = new SequenceBatch();
        var records = new List<TextRecord>();
        while (reader.Fill(batch, 5000))
            records.AddRange(Records(batch));
        return records;
    }

    public static List<TextRecord> Records(SequenceBatch batch) => [.. Enumerable.Range(0, batch.Count).Select(i =>
        new TextRecord(Text(batch[i].Name), Text(batch[i].Comment), Text(batch[i].Bases), Text(batch[i].Qualities)))];

    public static string Error(byte[] bytes, int bytesPerRead = int.MaxValue, int threads = 1) =>
        FluentActions.Invoking(() => All(bytes, bytesPerRead, threads)).Should().Throw<BlendException>().Which.Message;

    public static string RandomText(Random random, string alphabet, int length) => new(random.GetItems<char>(alphabet, length));

    private static string Text(ReadOnlySpan<byte> bytes) => Encoding.Latin1.GetString(bytes);

    /// <summary>Gives few bytes at a time, as a slow pipe does.</summary>
    private sealed class TrickleStream(byte[] bytes, int bytesPerRead) : MemoryStream(bytes)
    {
        public override bool CanSeek => false;

        public override int Read(Span<byte> buffer) => base.Read(buffer[..Math.Min(buffer.Length, bytesPerRead)]);
    }
}
