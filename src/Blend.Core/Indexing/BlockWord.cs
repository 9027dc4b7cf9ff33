using System.Runtime.CompilerServices;
using Blend.Seeding;

namespace Blend.Indexing;

/// <summary>
/// A seed of a <see cref="SeedBlock"/> in eight bytes. From the lowest bit up: its span, its strand, how far its last base lies from
/// the block's origin, and a label. The label is first the seed's key without the partition's bits; a <see cref="GroupFinder"/>
/// then notes the seed's group there. In the final word of a seed that occurs again later, all but the span gives way to a link to
/// its own occurrence, which tells the rest.
/// </summary>
internal readonly struct BlockWord(ulong bits)
{
    public const int LabelBits = StoredSeed.KeyBits - SortedSeeds.PartitionBits;

    /// <summary>The farthest that a seed's last base may lie from the origin.</summary>
    public const int MaxOffset = (1 << (LabelShift - OffsetShift)) - 1;

    /// <summary>The final label of a seed that is too frequent to use. The other seeds that have no link get 0.</summary>
    public const uint RepetitiveLabel = 1;

    private const int StrandShift = StoredSeed.SpanBits, OffsetShift = StrandShift + 1, LabelShift = 64 - LabelBits;
    private const ulong LinkedMark = 1ul << 63, BelowLabel = (1ul << LabelShift) - 1;

    public uint Label => (uint)(bits >> LabelShift);

    public int Offset => (int)(bits >> OffsetShift) & MaxOffset;

    public uint StrandBit => (uint)(bits >> StrandShift) & 1;

    /// <summary>In a final word: 1 if it has a link, or else 0.</summary>
    public int LinkedBit => (int)(bits >> 63);

    /// <summary>In a word with a link: where the table has the seed's own occurrence.</summary>
    public long OwnOccurrence => (long)(bits << 1 >> (65 - StoredSeed.KeyBits));

    private uint Span => (uint)bits & Seed.MaxSpan;

    /// <summary><paramref name="toOffset"/> takes the end of the seed in its read to its offset in the block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static BlockWord Of(in StoredSeed seed, long toOffset) => new(
        (seed.Key << LabelShift) | ((ulong)(seed.End + toOffset) << OffsetShift) | (seed.StrandBit << StrandShift) | (uint)seed.Span);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public BlockWord WithLabel(uint label) => new((bits & BelowLabel) | ((ulong)label << LabelShift));

    /// <summary>The final word of a seed that has <paramref name="later"/> more occurrences, which may be none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public BlockWord Linked(long ownOccurrence, int later)
    {
        ulong linked = LinkedMark | StoredSeed.LinkTo(ownOccurrence, Math.Min(later, StoredSeed.MaxLinked)) | Span;
        // A mask, because a branch would mispredict.
        ulong alone = bits & BelowLabel, hasLater = (ulong)(-(long)later >> 63);
        return new BlockWord(alone ^ ((linked ^ alone) & hasLater));
    }

    /// <summary>The seed of a final word that has no link, given the value that <see cref="Of"/> had.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StoredSeed UnlinkedSeed(long toOffset) =>
        new((uint)((bits & BelowLabel) >> StrandShift) - (2 * ((uint)toOffset + Span)), (Label * StoredSeed.RepetitiveLink) | Span);

    /// <summary>The seed of a word with a link, given what lies at <see cref="OwnOccurrence"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StoredSeed LinkedSeed(Occurrence own) =>
        new((2 * ((uint)own.End - Span)) | (own.ReadAndStrand & 1), bits - LinkedMark + StoredSeed.LinkTo(1, 0));
}
