using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Blend.Platform;
using Blend.Sequences;

namespace Blend.Indexing.Files;

/// <summary>The pieces of a saved index that have a checksum each: cells of the hash table, and blocks of bases.</summary>
internal static class IndexPieces
{
    // The processor's own prefetching stops at the end of each page, so words half a page ahead are asked for.
    private const int PrefetchedWords = 256;

    public static int CellCount(SeedIndex index) => 1 << index.CellBits;

    public static int BlockCount(long packedBytes) =>
        (int)((packedBytes + (1 << PackedSequences.BlockBits) - 1) >> PackedSequences.BlockBits);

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
        Cell cell = index.CellAt(number);
        if (!Ascend(index.Directory.Slice(cell.FirstOffset, cell.Offsets))
            || cell.EndPosting > index.Sorted.PartitionStart(cell.Partition + 1))
        {
            return false;
        }
        // The checksum comes last, because it reads in an order that is quick only once the words are in the cache.
        ReadOnlySpan<ulong> words = index.Sorted.Words.Slice(cell.FirstPosting, (int)(cell.EndPosting - cell.FirstPosting));
        return AreBelow(words, (1ul << index.Sorted.PayloadBits) - 1, 2 * (ulong)totalBases) && ChecksumOf(index, cell) == checksum;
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

    /// <summary>Whether every word's bits under the mask are less than a limit. Neither may have the top bit.</summary>
    public static bool AreBelow(ReadOnlySpan<ulong> words, ulong mask, ulong limit)
    {
        // A difference has its top bit set just if the word is below the limit.
        (Vector256<ulong> masks, Vector256<ulong> limits) = (Vector256.Create(mask), Vector256.Create(limit));
        Vector256<ulong> differences = Vector256<ulong>.AllBitsSet;
        ref ulong first = ref MemoryMarshal.GetReference(words);
        for (nuint i = 0; i + 8 <= (nuint)words.Length; i += 8)
        {
            Simd.Prefetch(in Unsafe.Add(ref first, Math.Min(i + PrefetchedWords, (nuint)words.Length - 1)));
            differences &= ((Vector256.LoadUnsafe(ref first, i) & masks) - limits)
                & ((Vector256.LoadUnsafe(ref first, i + 4) & masks) - limits);
        }
        bool areBelow = differences.ExtractMostSignificantBits() == 0b1111;
        foreach (ulong word in words[(words.Length & ~7)..])
            areBelow &= (word & mask) < limit;
        return areBelow;
    }
}
