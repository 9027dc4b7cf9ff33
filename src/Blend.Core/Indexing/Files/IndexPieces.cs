using Blend.Platform;
using Blend.Sequences;

namespace Blend.Indexing.Files;

/// <summary>The pieces of a saved index that have a checksum each: cells of the hash table, and blocks of bases.</summary>
internal static class IndexPieces
{
    public static int CellCount(SeedIndex index) => 1 << index.CellBits;

    public static int BlockCount(long packedBytes) =>
        (int)((packedBytes + (1 << PackedSequences.BlockBits) - 1) >> PackedSequences.BlockBits);

    public static Cell CellAt(SeedIndex index, int cell)
    {
        int bitsInPartition = index.CellBits - SortedSeeds.PartitionBits, buckets = 1 << (index.BucketBits - bitsInPartition);
        int partition = cell >> bitsInPartition;
        long firstOffset = ((long)cell * buckets) + partition, origin = index.Sorted.PartitionStart(partition);
        long firstPosting = origin + index.Directory[firstOffset], endPosting = origin + index.Directory[firstOffset + buckets];
        return new Cell(partition, firstOffset, buckets + 1, firstPosting, endPosting);
    }

    public static uint ChecksumOf(SeedIndex index, Cell cell)
    {
        uint ofDirectory = Checksum.Of(index.Directory, cell.FirstOffset, cell.FirstOffset + cell.Offsets);
        return Checksum.Of(index.Sorted.Words, cell.FirstPosting, cell.EndPosting, ofDirectory);
    }

    public static uint ChecksumOf(PackedSequences bases, int block) => Checksum.Of(
        bases.Packed, (long)block << PackedSequences.BlockBits, Math.Min(bases.ByteCount, (block + 1L) << PackedSequences.BlockBits));

    /// <summary>Whether a cell has its checksum, and also leads to no posting or position that does not exist.</summary>
    public static bool IsSound(SeedIndex index, int number, uint checksum, long totalBases)
    {
        Cell cell = CellAt(index, number);
        uint previous = 0;
        foreach (uint offset in index.Directory.Slice(cell.FirstOffset, cell.Offsets))
        {
            if (offset < previous)
                return false;
            previous = offset;
        }
        if (cell.EndPosting > index.Sorted.PartitionStart(cell.Partition + 1) || ChecksumOf(index, cell) != checksum)
            return false;
        ulong payloadMask = (1ul << index.Sorted.PayloadBits) - 1, payloadLimit = 2 * (ulong)totalBases;
        foreach (ulong word in index.Sorted.Words.Slice(cell.FirstPosting, (int)(cell.EndPosting - cell.FirstPosting)))
        {
            if ((word & payloadMask) >= payloadLimit)
                return false;
        }
        return true;
    }

    /// <summary>A run of the directory, with the offset that closes it, and the postings that it leads to.</summary>
    public readonly record struct Cell(int Partition, long FirstOffset, int Offsets, long FirstPosting, long EndPosting);
}
