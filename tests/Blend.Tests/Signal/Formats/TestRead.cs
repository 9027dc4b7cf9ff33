using System.Text;
using Blend.Signal.Formats;

namespace Blend.Tests.Signal.Formats;

/// <summary>A read that outlives its batch. Its scale is a range divided by <see cref="Digitisation"/>.</summary>
internal sealed record TestRead(string Name, short[] Samples, float Offset, float Scale, double SamplingRate, string FlowCell, string Kit)
{
    public const double Digitisation = 8192;

    public double Range => Scale * Digitisation;

    /// <summary>Reads of two runs, with an empty one, and lengths on both sides of a vector's and a chunk's.</summary>
    public static TestRead[] Examples { get; } = [.. new[] { 700, 1, 0, 17, 256, 1031 }.Select((length, i) => new TestRead(
        $"0{i}23abcd-4567-89ef-0123-456789abcdef", Walk(length, i), i - 3, 0.17f + (i / 100f),
        i % 2 == 0 ? 4000 : 5000, i % 2 == 0 ? "FLO-MIN106" : "FLO-PRO114M", i % 2 == 0 ? "sqk-lsk109" : ""))];

    /// <summary>Small steps, with one in <paramref name="calm"/> a jump to anywhere in the 16 bits.</summary>
    public static short[] Walk(int length, int seed, int calm = 40)
    {
        var random = new Random(seed);
        int level = 500;
        return [.. Enumerable.Range(0, length)
            .Select(_ => (short)(level += random.Next(calm) == 0 ? random.Next() : random.Next(-140, 140)))];
    }

    public static List<TestRead> ReadAll(params string[] paths) => ReadAll(1 << 20, paths);

    public static List<TestRead> ReadAll(long batchBytes, params string[] paths)
    {
        using var reader = SignalReader.Open(paths);
        var batch = new SignalBatch();
        var decoder = new SignalDecoder();
        List<TestRead> reads = [];
        while (reader.Fill(batch, batchBytes))
        {
            for (int i = 0; i < batch.Count; i++)
            {
                SignalRead read = decoder.Decode(batch, i);
                reads.Add(new TestRead(
                    Encoding.UTF8.GetString(read.Name), read.Samples.ToArray(), read.Offset, read.Scale, read.SamplingRate,
                    read.Run.FlowCell, read.Run.Kit));
            }
        }
        return reads;
    }

    /// <summary>The message with which a file is refused, after the path that it must start with.</summary>
    public static string Refusal(string path)
    {
        string message = FluentActions.Invoking(() => ReadAll(path)).Should().Throw<BlendException>().Which.Message;
        message.Should().StartWith($"{path}: ").And.NotContain("\n");
        return message[(path.Length + 2)..];
    }

    public bool Equals(TestRead? other) => other is not null && Samples.AsSpan().SequenceEqual(other.Samples)
        && (Name, Offset, Scale, SamplingRate, FlowCell, Kit)
        == (other.Name, other.Offset, other.Scale, other.SamplingRate, other.FlowCell, other.Kit);

    public override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);
}
