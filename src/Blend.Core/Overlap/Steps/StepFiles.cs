using System.Runtime.InteropServices;
using System.Text;
using Blend.Files;
using Blend.Platform;

namespace Blend.Overlap.Steps;

/// <summary>The steps of an overlap on many machines, in order. All shards of one end before any of the next starts.</summary>
internal enum OverlapStep
{
    /// <summary>Chooses the seeds. It has no shards.</summary>
    Choose,

    /// <summary>A shard sketches a part of the reads, and deals the seeds to the partitions of their keys.</summary>
    Sketch,

    /// <summary>A shard links the seeds of a range of partitions to their later occurrences.</summary>
    Link,

    /// <summary>A shard chains the linked seeds of a range of reads, and writes their overlaps.</summary>
    Overlap,
}

/// <summary>What a step's file says of its origin. It is stored as it lies in memory, so its fields leave no padding.</summary>
/// <param name="Reads">A fingerprint of the reads' file.</param>
/// <param name="Options">A checksum of the options that decide the seeds.</param>
/// <param name="Step">The step that wrote it.</param>
/// <param name="Shard">Which shard of the step, from 1.</param>
/// <param name="Shards">Of how many.</param>
internal readonly record struct StepStamp(uint Reads, uint Options, OverlapStep Step, int Shard, int Shards);

/// <summary>The files through which the steps of one run hand on their work.</summary>
/// <param name="prefix">How their paths start.</param>
/// <param name="readsPath">The reads, in a regular file.</param>
/// <param name="options">The options that decide the seeds, in words.</param>
/// <param name="shards">How many each step has.</param>
internal sealed class StepFiles(string prefix, string readsPath, string options, int shards)
{
    private readonly StepStamp _run = new(FingerprintOf(readsPath), Checksum.Of(Encoding.UTF8.GetBytes(options)), default, 1, 1);

    public int Shards => shards;

    public static string NameOf(OverlapStep step) => step.ToString().ToLowerInvariant();

    public string PathOf(OverlapStep step, int shard) =>
        $"{prefix}.{NameOf(step)}{(step == OverlapStep.Choose ? "" : $"-{shard}-of-{shards}")}";

    public StepWriter Create(OverlapStep step, int shard) => new(PathOf(step, shard), StampOf(step, shard));

    public StepReader Open(OverlapStep step, int shard) => new(PathOf(step, shard), StampOf(step, shard));

    public StepReader[] OpenAll(OverlapStep step) => [.. Enumerable.Range(1, shards).Select(shard => Open(step, shard))];

    // The length and some evenly spread pieces, because no shard reads the whole file. Its name and its time may differ between machines.
    private static uint FingerprintOf(string path)
    {
        const int Pieces = 32, PieceLength = 4096;
        using var file = InputBuffer.Open(path);
        long length = file.FileLength;
        Span<byte> piece = stackalloc byte[(int)Math.Min(PieceLength, length)];
        uint sum = Checksum.Of(MemoryMarshal.AsBytes(new Span<long>(ref length)));
        for (int i = 0; i < Pieces; i++)
        {
            file.ReadAt((length - piece.Length) * i / (Pieces - 1), piece);
            sum = Checksum.Of(piece, sum);
        }
        return sum;
    }

    private StepStamp StampOf(OverlapStep step, int shard) =>
        step == OverlapStep.Choose ? _run : _run with { Step = step, Shard = shard, Shards = shards };
}
