using Blend.Seeding;
using Blend.Sequences;

namespace Blend.Sketches.Identity;

/// <summary>Targets among which a segment's best place is sought: one file's for a summary, and all files' for PAF.</summary>
/// <param name="keepsBases">Whether the bases are wanted too, to align to or to save. Then it takes only one file.</param>
internal sealed class MinmerReference(bool keepsBases) : IDisposable
{
    public bool KeepsBases => keepsBases;

    /// <summary>The path of the last file added, as it was given when its sequences were read.</summary>
    public string Name { get; set; } = "";

    public SketchIndex<MinmerInterval> Index { get; } = new();

    public PackedSequences? Bases { get; set; }

    /// <summary>Null unless most look-ups are expected to find nothing.</summary>
    public KmerScreen? Screen { get; set; }

    /// <summary>Those of a sketch's k-mers that may be in the index, as seeds whose position is the k-mer's start.</summary>
    public Span<Seed> SeedsToLookUp(ReadOnlySpan<KmerWord> sketch, Span<Seed> room)
    {
        Screen?.Prefetch(sketch);
        int count = 0;
        foreach (KmerWord kmer in sketch)
        {
            if (Screen is null || Screen.MayHold(kmer.Hash))
                room[count++] = new Seed(kmer.Hash, kmer.Position, 0, kmer.IsReverse);
        }
        return room[..count];
    }

    public void Dispose()
    {
        Index.Dispose();
        Bases?.Dispose();
    }
}
