using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Blend.Files;
using Blend.Pipeline;
using Blend.Platform;
using Blend.Sequences;

namespace Blend.Indexing.Files;

/// <summary>Saves an index. It writes strictly in order, so the output may be a pipe.</summary>
internal static class IndexWriter
{
    private const int PiecesPerTask = 128;

    public static void Write(IndexContents contents, OutputSink sink, int threads)
    {
        (SeedIndex index, PackedSequences? bases) = (contents.Index, contents.Bases);
        using var tables = new AppendBuffer<byte>();
        // The copy of an index that was opened from an older file keeps that file's version.
        uint version = index.Postings.Width == PackedPostings.WidthFor(index.PayloadBits, index.BucketBits) ? IndexHeader.CurrentVersion
            : contents.Catalog.HasCircular ? IndexHeader.LastWideVersion : IndexHeader.FirstVersion;
        AddTables(contents, version, tables, threads);
        tables.Append(new byte[-(IndexHeader.Length + tables.Count) & 63]);
        long offsets = SortedSeeds.Partitions * index.DirectoryStride;
        var header = new IndexHeader
        {
            Version = version,
            HasBases = bases is null ? 0u : 1,
            BucketBits = (uint)index.BucketBits,
            TablesChecksum = Checksum.Of(tables.Items, 0, tables.Count),
            TablesBytes = tables.Count,
            DirectoryBytes = sizeof(uint) * offsets,
            PostingsBytes = index.Postings.Width * index.SeedCount,
            BasesBytes = bases?.ByteCount ?? 0,
        };
        if (contents.Seeds is { } seeds)
            header.Describe(seeds);

        sink.Write(header.ToBytes());
        WriteSection(tables.Items, tables.Count, sink);
        WriteSection(index.Directory, offsets, sink);
        WriteSection(index.Postings.Bytes, header.PostingsBytes, sink);
        if (bases is not null)
            WriteSection(bases.Packed, bases.ByteCount, sink);
        sink.Write(new byte[NativePages.Padding]);
    }

    // The system caches a file in pieces no larger than the writes, and can map as a huge page only one that is whole and aligned.
    private static void WriteSection<T>(NativeBuffer<T> items, long count, OutputSink sink)
        where T : unmanaged
    {
        long beforeBoundary = Math.Min(count, (-sink.Length & (NativePages.HugePage - 1)) / Unsafe.SizeOf<T>());
        items.Stream(0, beforeBoundary, sink.Write);
        items.Stream(beforeBoundary, count, sink.Write);
    }

    private static void AddTables(IndexContents contents, uint version, AppendBuffer<byte> tables, int threads)
    {
        (SequenceCatalog catalog, SeedIndex index, PackedSequences? bases) = (contents.Catalog, contents.Index, contents.Bases);
        (int Count, long Seeds)[] histogram = [.. index.Histogram.Descending()];
        Add(Table(catalog.Count, catalog.Length));
        Add(Table(catalog.Count, sequence => catalog.Name(sequence).Length));
        AddCount(Enumerable.Range(0, catalog.Count).Sum(sequence => catalog.Name(sequence).Length));
        for (int sequence = 0; sequence < catalog.Count; sequence++)
            tables.Append(catalog.Name(sequence));
        Add<uint>([.. contents.Fingerprints]);
        Add(bases is null ? [] : bases.AmbiguousStarts);
        Add(bases is null ? [] : bases.AmbiguousEnds);
        Add(Table(histogram.Length, entry => histogram[entry].Count));
        Add(Table(histogram.Length, entry => histogram[entry].Seeds));
        Add(Table(SortedSeeds.Partitions + 1, index.PartitionStart));
        Add(CellChecksums(index, threads));
        Add(bases is null ? [] : BlockChecksums(bases, threads));
        Add(contents.OtherSeeds);
        if (version > IndexHeader.FirstVersion)
            Add<int>([.. catalog.Circular]);

        void AddCount(long count) => tables.Append(MemoryMarshal.AsBytes([count]));

        void Add<T>(ReadOnlySpan<T> items)
            where T : unmanaged
        {
            AddCount(items.Length);
            tables.Append(MemoryMarshal.AsBytes(items));
        }
    }

    private static T[] Table<T>(int count, Func<int, T> entry) => [.. Enumerable.Range(0, count).Select(entry)];

    private static uint[] CellChecksums(SeedIndex index, int threads) => Checksums(
        IndexPieces.CellCount(index), threads, index.Checks, cell => IndexPieces.ChecksumOf(index, index.CellAt(cell)),
        (first, last) =>
        {
            (Cell from, Cell to) = (index.CellAt(first), index.CellAt(last));
            index.Postings.Evict(from.FirstPosting, to.EndPosting);
            index.Directory.Evict(from.FirstOffset, to.FirstOffset + to.Offsets);
        });

    private static uint[] BlockChecksums(PackedSequences bases, int threads) => Checksums(
        IndexPieces.BlockCount(bases.ByteCount), threads, bases.Checks, block => IndexPieces.ChecksumOf(bases, block),
        (first, last) => bases.Packed.Evict((long)first << PackedSequences.BlockBits, (last + 1L) << PackedSequences.BlockBits));

    private static uint[] Checksums(int count, int threads, DeferredChecks? checks, Func<int, uint> checksumOf, Action<int, int> evict)
    {
        uint[] checksums = new uint[count];
        ParallelWork.For(threads, (count + PiecesPerTask - 1) / PiecesPerTask, () => task =>
        {
            int first = task * PiecesPerTask, end = Math.Min(count, first + PiecesPerTask);
            for (int piece = first; piece < end; piece++)
            {
                // Copying a saved index must not give its damage a fresh checksum.
                checks?.Ensure(piece);
                checksums[piece] = checksumOf(piece);
            }
            evict(first, end - 1);
        });
        return checksums;
    }
}
