using System.Runtime.Intrinsics;
using Blend.Platform;
using Blend.Sequences;

namespace Blend.Indexing.Files;

/// <summary>The pieces of a saved index that have a checksum each: cells of the hash table, and blocks of bases.</summary>
internal static class IndexPieces
{
    public static int CellCount(SeedIndex index) => 1 << index.CellBits;

    public static int BlockCount(long packedBytes) =>
        (int)((packedBytes + (1 << PackedSequences.BlockBits) - 1) >> PackedSequences.BlockBits);

    public static uint ChecksumOf(SeedIndex index, Cell cell)
    {
        uint ofDirectory = Checksum.Of(index.Directory, cell.FirstOffset, cell.FirstOffset + cell.Offsets);
        int width = index.Postings.Width;
        return Checksum.Of(index.Postings.Bytes, cell.FirstPosting * width, cell.EndPosting * width, ofDirectory);
    }

    public static uint ChecksumOf(PackedSequences bases, int block) => Checksum.Of(
        bases.Packed, (long)block << PackedSequences.BlockBits, Math.Min(bases.ByteCount, (block + 1L) << PackedSequences.BlockBits));

    /// <summary>Whether a cell has its checksum, and also leads to no posting or position that does not exist.</summary>
    public static bool IsSound(SeedIndex index, int number, uint checksum, long totalBases)
    {
        Cell cell = index.CellAt(number);
        if (!Ascend(index.Directory.Slice(cell.FirstOffset, cell.Offsets))
            || cell.EndPosting > index.PartitionStart(cell.Partition + 1))
        {
            return false;
        }
        // The checksum comes last, because it reads in an order that is quick only once the postings are in the cache.
        return index.Postings.AreBelow(cell.FirstPosting, cell.EndPosting, (1ul << index.PayloadBits) - 1, 2 * (ulong)totalBases)
            && ChecksumOf(index, cell) == checksum;
    }

    /// <summary>Whether no offset is less than the one before it.</summary>
    public static bool Ascend(ReadOnlySpan<uint> offsets)
    {
        Vector256<uint> falls = Vector256<uint>.Zero;
        for (; offsets.Length > 8; offsets = offsets[8..])
            falls |= Vector256.Max(Vector256.Create(offsets), Vector256.Create(offsets[1..])) ^ Vector256.Create(offsets[1..]);
        bool ascend = falls == Vector256<uint>.Zero;
        for (int i = 1; i < offsets.Length; i++)
            ascend &= offsets[i - 1] <= offsets[i];
        return ascend;
    }
}
