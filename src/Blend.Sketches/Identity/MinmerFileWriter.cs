using System.Runtime.InteropServices;
using System.Text;
using Blend.Files;
using Blend.Sequences;

namespace Blend.Sketches.Identity;

/// <summary>
/// Saves the minmers and bases of reference genomes, as docs/internals/file-formats.md says. The look-up by hash is left out: it is
/// quick to build, and differs between a summary, which has one for each genome, and PAF. Only one genome is in memory at a time.
/// </summary>
internal static class MinmerFileWriter
{
    /// <summary>It also stands for the k-mers' hash function. A reader of a later version must go on reading this one.</summary>
    public const int Version = 1;

    public static ReadOnlySpan<byte> Magic => "BLENDANI"u8;

    /// <summary>Saves all the genomes, and returns their number.</summary>
    public static int Save(ReferenceFiles references, string path)
    {
        using var sink = OutputSink.Open(path);
        sink.Write(Magic);
        var blocks = new CheckedBlockWriter(sink);
        MinmerOptions minmers = references.Minmers;
        blocks.Write(MemoryMarshal.AsBytes([Version, minmers.KmerLength, minmers.SegmentLength, minmers.SketchSize]));
        int genomes = 0;
        for (; references.HasMore; genomes++)
        {
            using var genome = new MinmerReference(keepsBases: true);
            references.AddNextTo(genome);
            Write(genome, blocks);
        }
        // A genome of no sequences ends the file.
        blocks.Write(0);
        blocks.Flush();
        sink.Commit();
        return genomes;
    }

    private static void Write(MinmerReference genome, CheckedBlockWriter blocks)
    {
        (SketchIndex<MinmerInterval> index, PackedSequences bases) = (genome.Index, genome.Bases!);
        blocks.Write(index.Catalog.Count);
        WriteList<byte>(Encoding.UTF8.GetBytes(genome.Name), blocks);
        for (int sequence = 0; sequence < index.Catalog.Count; sequence++)
        {
            WriteList(index.Catalog.Name(sequence), blocks);
            blocks.Write(index.Catalog.Length(sequence));
            blocks.Write(index.Owners.Length(sequence));
            index.Entries.Stream(index.Owners.Start(sequence), index.Owners.End(sequence), blocks.Write);
        }
        WriteList(bases.AmbiguousStarts, blocks);
        WriteList(bases.AmbiguousEnds, blocks);
        bases.Packed.Stream(0, bases.ByteCount, blocks.Write);
    }

    private static void WriteList<T>(ReadOnlySpan<T> items, CheckedBlockWriter blocks)
        where T : unmanaged
    {
        blocks.Write(items.Length);
        blocks.Write(MemoryMarshal.AsBytes(items));
    }
}
