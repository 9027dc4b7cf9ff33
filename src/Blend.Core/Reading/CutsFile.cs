using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Blend.Compression;
using Blend.Compression.Deflate;
using Blend.Files;
using Blend.Pipeline;
using Blend.Platform;

namespace Blend.Reading;

/// <summary>
/// The file that tells the shards of one job where to enter its gzip queries. It is a heading, and then for each query a
/// <see cref="Query"/> and its cuts. Every section ends in a checksum, so that a shard need read only its own two cuts.
/// </summary>
internal static class CutsFile
{
    private static ReadOnlySpan<byte> Magic => "BLENDCUT\x01"u8;

    /// <summary>Writes the cuts that <paramref name="find"/> gives for each query: none, or one fewer than the shards.</summary>
    public static void Write(OutputSink sink, IReadOnlyList<string> queries, int shards, Func<string, IReadOnlyList<GzipCut>> find)
    {
        sink.Write(Magic);
        WriteSection(sink, new Job(shards, queries.Count));
        foreach (string query in queries)
        {
            IReadOnlyList<GzipCut> cuts = find(query);
            WriteSection(sink, Describe(query, cuts.Count));
            foreach ((GzipRestart restart, int distance) in cuts)
                WriteSection(sink, new Place(restart.Bit, restart.Sum, distance), restart.Window);
        }
        sink.Commit();
    }

    /// <summary>For each query, the shard's part of it, or null if it has no cuts.</summary>
    public static GzipPart?[] Read(string path, IReadOnlyList<string> queries, Shard shard)
    {
        using var file = InputBuffer.Open(path);
        if (!file.Peek(Magic.Length).StartsWith(Magic))
            throw new BlendException($"{file.DisplayName}: not a file of cuts; make one with --cut-into");
        file.Skip(Magic.Length);
        Job job = ReadSection<Job>(file);
        if (job.Shards != shard.Count)
            throw new BlendException($"{file.DisplayName}: the cuts are for {job.Shards} shards, not for {shard.Count}");
        if (job.Queries != queries.Count)
            throw new BlendException($"{file.DisplayName}: the cuts are for {job.Queries} query file(s), not for {queries.Count}");
        return [.. queries.Select(query => ReadPart(file, query, shard))];
    }

    private static GzipPart? ReadPart(InputBuffer file, string query, Shard shard)
    {
        Query stated = ReadSection<Query>(file);
        if (stated != Describe(query, stated.Cuts))
            throw new BlendException($"{file.DisplayName}: the cuts are not for {query} as it is now; make them again with --cut-into");
        if (stated.Cuts == 0)
            return null;

        // Cut i lies between shards i and i + 1.
        var own = new GzipCut?[2];
        for (int cut = 1; cut < shard.Count; cut++)
        {
            bool isOwn = cut == shard.Number - 1 || cut == shard.Number;
            if (!isOwn && file.TryClaim(Unsafe.SizeOf<Place>() + DeflateFormat.Window + sizeof(uint), spare: 0, out _))
                continue;
            byte[] window = new byte[DeflateFormat.Window];
            Place place = ReadSection<Place>(file, window);
            if (isOwn)
                own[cut - shard.Number + 1] = new GzipCut(new GzipRestart(place.Bit, window, place.Sum), (int)place.Distance);
        }
        return new GzipPart(own[0], own[1], query);
    }

    // A gzip file ends with the CRC of its last member, which tells it from nearly any other. Its parts check the rest.
    private static Query Describe(string path, long cuts)
    {
        if (InputFiles.IsStream(path))
            return default;
        using var input = InputBuffer.Open(path);
        long ending = 0;
        input.TryReadEnd(MemoryMarshal.AsBytes(new Span<long>(ref ending)));
        return new Query(input.FileLength, ending, cuts);
    }

    private static void WriteSection<T>(OutputSink sink, T fields, ReadOnlySpan<byte> window = default)
        where T : unmanaged
    {
        TextBuffer section = new TextBuffer().Append(MemoryMarshal.AsBytes(new Span<T>(ref fields))).Append(window);
        sink.Write(section.AppendBinary(Checksum.Of(section.Written)).Written);
    }

    private static T ReadSection<T>(InputBuffer file, Span<byte> window = default)
        where T : unmanaged
    {
        (T fields, uint stated) = (default, 0);
        Span<byte> bytes = MemoryMarshal.AsBytes(new Span<T>(ref fields));
        bool isWhole = file.ReadFully(bytes) == bytes.Length && file.ReadFully(window) == window.Length
            && file.ReadFully(MemoryMarshal.AsBytes(new Span<uint>(ref stated))) == sizeof(uint);
        return isWhole && stated == Checksum.Of(window, Checksum.Of(bytes))
            ? fields
            : throw new BlendException($"{file.DisplayName}: the cuts are {(isWhole ? "damaged" : "truncated")}; make them again");
    }

    // These are stored as they lie in memory, so their fields leave no padding.
    private readonly record struct Job(int Shards, int Queries);

    private readonly record struct Query(long Length, long Ending, long Cuts);

    private readonly record struct Place(long Bit, ContentSum Sum, long Distance);
}
