using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Blend.Files;
using Blend.Pipeline;
using Blend.Platform;
using Blend.Reading;
using Blend.Sequences;

namespace Blend.Indexing.Files;

/// <summary>
/// Opens a saved index. No byte is used before its checksum has passed, and no number before it is known to be in range. The
/// header and the tables are checked at once; in a large file, each cell and each block of bases is checked on its first use.
/// </summary>
internal sealed class IndexReader
{
    /// <summary>A file up to this size is checked whole when it is opened, which takes no noticeable time.</summary>
    private const long CheckedWholeUpTo = 256 << 20;

    private readonly NativeBuffer<byte> _image;
    private readonly string _name;
    private readonly IndexHeader _header;
    private long _nextTable = IndexHeader.Length;

    private IndexReader(NativeBuffer<byte> image, string name)
    {
        _image = image;
        _name = name;
        _header = ReadHeader(image.Slice(0, (int)Math.Min(image.Length, IndexHeader.Length)), name);
    }

    /// <summary>Maps a file. <paramref name="input"/> stands at its start, and is read instead for a pipe or no path.</summary>
    public static IndexContents Open(string? path, InputBuffer input, int threads, long checkedWholeUpTo = CheckedWholeUpTo)
    {
        IndexHeader header = ReadHeader(input.Peek(IndexHeader.Length), input.DisplayName);
        NativeBuffer<byte> image = TryMap(path) ?? ReadAll(input, header.FileLength);
        try
        {
            IndexContents contents = new IndexReader(image, input.DisplayName).Read();
            if (!image.ShowsFile || image.Length <= checkedWholeUpTo)
            {
                contents.Index.Checks!.EnsureAll(threads);
                contents.Bases?.Checks!.EnsureAll(threads);
            }
            return contents;
        }
        catch
        {
            image.Dispose();
            throw;
        }
    }

    private static NativeBuffer<byte>? TryMap(string? path)
    {
        if (path is null || InputFiles.IsStream(path))
            return null;
        using Stream stream = InputFiles.Open(path);
        NativeBuffer<byte>? image = stream is FileStream file ? NativeBuffer<byte>.Map(file.SafeFileHandle, file.Length) : null;
        image?.UseHugePages();
        return image;
    }

    // Memory grows with what arrives, not with what the header claims.
    private static NativeBuffer<byte> ReadAll(InputBuffer input, long expected)
    {
        var bytes = new AppendBuffer<byte>();
        while (bytes.Count <= expected && input.NextChunk() is { Count: > 0 } chunk)
            bytes.Append(chunk);
        bytes.Items.Resize(bytes.Count);
        return bytes.Items;
    }

    private static IndexHeader ReadHeader(ReadOnlySpan<byte> bytes, string name)
    {
        if (!bytes.StartsWith(IndexHeader.Magic))
            throw new BlendException($"{name}: this is not a Blend index");
        if (bytes.Length < IndexHeader.Length)
            throw new BlendException($"{name}: the index is truncated within its header; make it again with -d");
        IndexHeader header = MemoryMarshal.Read<IndexHeader>(bytes);
        if (header.Version > IndexHeader.CurrentVersion)
        {
            throw new BlendException($"{name}: the index has format version {header.Version}, which is newer than this Blend reads "
                + $"({IndexHeader.CurrentVersion}); upgrade Blend, or make the index again with -d");
        }
        return header.Version > 0 && header.OwnChecksum == IndexHeader.ChecksumOf(bytes) && header.IsPlausible
            ? header
            : throw Damaged(name, "header");
    }

    private static BlendException Damaged(string name, string part) =>
        new($"{name}: the index is damaged in its {part}; make it again with -d");

    private IndexContents Read()
    {
        long expected = _header.FileLength;
        if (_image.Length < expected)
            throw new BlendException($"{_name}: the index is truncated, at {_image.Length} of {expected} bytes; make it again with -d");
        Require(_image.Length == expected
            && !_image.Slice(expected - NativePages.Padding, NativePages.Padding).ContainsAnyExcept((byte)0), "end");
        Require(Checksum.Of(_image, IndexHeader.Length, _header.DirectoryStart) == _header.TablesChecksum);
        if (_header.Seeds is { } seeds && IndexHeader.ProbeOf(seeds) != _header.SeedProbe)
            throw new BlendException($"{_name}: the index was made by a program that computes seeds differently; make it again with -d");

        SequenceCatalog catalog = ReadCatalog();
        uint[] fingerprints = NextTable<uint>().ToArray();
        Require(fingerprints.Length == 0 || fingerprints.Length == catalog.Count);
        PackedSequences? bases = ReadBases(catalog);
        SeedIndex index = ReadIndex(catalog.Extents.Total);
        uint[] cells = NextTable<uint>().ToArray(), blocks = NextTable<uint>().ToArray();
        Require(cells.Length == IndexPieces.CellCount(index) && blocks.Length == IndexPieces.BlockCount(_header.BasesBytes));
        index.Checks = new DeferredChecks(
            cells.Length, cell => Require(IndexPieces.IsSound(index, cell, cells[cell], catalog.Extents.Total), "seeds"));
        bases?.Checks = new DeferredChecks(blocks.Length, block => Require(IndexPieces.ChecksumOf(bases, block) == blocks[block], "bases"));
        byte[] otherSeeds = NextTable<byte>().ToArray();
        foreach (int sequence in _header.Version > IndexHeader.FirstVersion ? NextTable<int>() : [])
        {
            Require((uint)sequence < (uint)catalog.Count);
            catalog.MarkCircular(sequence);
        }
        return new IndexContents(catalog, index, _header.Seeds)
        {
            Bases = bases,
            Fingerprints = fingerprints,
            OtherSeeds = otherSeeds,
            Image = _image,
        };
    }

    private SequenceCatalog ReadCatalog()
    {
        ReadOnlySpan<int> lengths = NextTable<int>(), nameLengths = NextTable<int>();
        ReadOnlySpan<byte> names = NextTable<byte>();
        Require(lengths.Length == nameLengths.Length && lengths.Length <= SequenceCatalog.MaxSequences);
        Require(names.Length <= SequenceCatalog.MaxNameBytes && !names.ContainsAny("\t\n\r"u8));
        var catalog = new SequenceCatalog();
        for (int sequence = 0; sequence < lengths.Length; sequence++)
        {
            Require(lengths[sequence] is >= 0 and <= RecordParser.LongestSequence && (uint)nameLengths[sequence] <= (uint)names.Length);
            catalog.Add(names[..nameLengths[sequence]], lengths[sequence]);
            names = names[nameLengths[sequence]..];
        }
        catalog.Seal();
        return catalog;
    }

    private PackedSequences? ReadBases(SequenceCatalog catalog)
    {
        ReadOnlySpan<long> starts = NextTable<long>(), ends = NextTable<long>();
        Require(starts.Length == ends.Length);
        for (int run = 0; run < starts.Length; run++)
            Require(starts[run] >= (run == 0 ? 0 : ends[run - 1]) && starts[run] < ends[run] && ends[run] <= 4 * _header.BasesBytes);
        PackedSequences? bases = _header.HasBases == 0
            ? null
            : new PackedSequences(catalog, _image.View<byte>(_header.BasesStart, _header.BasesBytes), starts, ends);
        Require((bases?.ByteCount ?? 0) == _header.BasesBytes);
        return bases;
    }

    private SeedIndex ReadIndex(long totalBases)
    {
        int payloadBits = SortedSeeds.PayloadBitsFor(totalBases), bucketBits = (int)_header.BucketBits;
        Require(bucketBits <= SortedSeeds.WordKeyBitsFor(payloadBits), "header");
        int width = _header.Version > IndexHeader.LastWideVersion ? PackedPostings.WidthFor(payloadBits, bucketBits) : sizeof(ulong);
        long postings = _header.PostingsBytes / width, uncounted = postings;
        Require(postings * width == _header.PostingsBytes, "header");
        ReadOnlySpan<int> counts = NextTable<int>();
        ReadOnlySpan<long> seeds = NextTable<long>();
        Require(counts.Length == seeds.Length);
        var histogram = new OccurrenceHistogram();
        for (int entry = 0; entry < counts.Length; entry++)
        {
            Require(counts[entry] > 0 && seeds[entry] > 0 && seeds[entry] <= uncounted / counts[entry]);
            uncounted -= seeds[entry] * counts[entry];
            histogram.Add(counts[entry], seeds[entry]);
        }

        long[] starts = NextTable<long>().ToArray();
        Require(uncounted == 0 && starts.Length == SortedSeeds.Partitions + 1 && starts[0] == 0 && starts[^1] == postings);
        for (int partition = 0; partition < SortedSeeds.Partitions; partition++)
            Require((ulong)(starts[partition + 1] - starts[partition]) <= int.MaxValue);
        var packed = new PackedPostings(_image.View<byte>(_header.PostingsStart, _header.PostingsBytes), width);
        NativeBuffer<uint> directory = _image.View<uint>(_header.DirectoryStart, _header.DirectoryBytes / sizeof(uint));
        return new SeedIndex(packed, starts, payloadBits, directory, bucketBits, histogram);
    }

    private ReadOnlySpan<T> NextTable<T>()
        where T : unmanaged
    {
        long first = _nextTable + sizeof(long), room = Math.Min(int.MaxValue, _header.DirectoryStart - first);
        Require(room >= 0);
        long count = MemoryMarshal.Read<long>(_image.Slice(_nextTable, sizeof(long)));
        Require(count >= 0 && count <= room / Unsafe.SizeOf<T>());
        _nextTable = first + (count * Unsafe.SizeOf<T>());
        return MemoryMarshal.Cast<byte, T>(_image.Slice(first, (int)(_nextTable - first)));
    }

    private void Require(bool holds, string part = "tables")
    {
        if (!holds)
            throw Damaged(_name, part);
    }
}
