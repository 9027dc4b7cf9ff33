using System.Runtime.InteropServices;
using Blend.Pipeline;
using Blend.Reading;
using Blend.Seeding;
using Blend.Sequences;

namespace Blend.Indexing.Loading;

/// <summary>Reads and sketches the targets.</summary>
internal static class TargetLoader
{
    private const int Stride = 250_000;

    // A target of fewer windows, such as an adapter or a short gene, could be left without a seed by two or three errors.
    private const int FewestWindows = 10, DenseWindow = 5;

    /// <summary>Without <paramref name="seeds"/>, the targets' store stays empty.</summary>
    public static void Load(SequenceReader reader, SeedOptions? seeds, int threads, Targets into, CancellationToken cancellation = default)
    {
        reader.KeepQualities = false;
        new RangePipeline<StoredSeed>(threads, Stride, Shard.Whole) { PacksInto = into.Bases }
            .RunPlaced(reader, () => NewWorker(seeds, into, cancellation), Store);
        into.Seal();

        void Store(SequenceRecord record, ReadOnlySpan<StoredSeed> stored, bool endsRecord)
        {
            into.MakeRoom(record.Bases.Length);
            into.Sink.Append(stored);
            if (!endsRecord)
                return;
            if (into.Catalog.LimitPassedBy(record.Name) is { } limit)
                throw new BlendException($"{reader.DisplayName}: record {into.Catalog.Count + 1}: {limit}");
            into.Add(record.Name, record.Bases);
            if (into.HasJustOutgrownMemory())
            {
                reader.Warn?.Invoke($"{reader.DisplayName}: by record {into.Catalog.Count}, the index needs most of the "
                    + $"{into.AvailableBytes / 1e9:F1} GB of memory; if the run is killed, give -I 1G to build it on disk");
            }
            if (Topology.IsCircular(record.Comment))
                into.Catalog.MarkCircular(into.Catalog.Count - 1);
            if (seeds is not null && into.Bins is null)
                into.Sink.EndSequence();
        }
    }

    /// <summary>Loads the only target on the caller's thread, into the store.</summary>
    public static void LoadOnly(SequenceRecord record, SeedOptions seeds, Targets into)
    {
        List<StoredSeed> stored = [];
        NewWorker(seeds, into, default)(record.Bases, 0, 0, record.Bases.Length, stored);
        into.Sink.Append(CollectionsMarshal.AsSpan(stored));
        into.Sink.EndSequence();
        var packed = new PackedStretch();
        packed.Add(record.Bases);
        into.Bases?.Append(packed);
        into.Add(record.Name, record.Bases);
        into.Seal();
    }

    private static PlacedRangeWork<StoredSeed> NewWorker(SeedOptions? options, Targets into, CancellationToken cancellation)
    {
        Sketcher? sketcher = options is null ? null : new Sketcher(options);
        Sketcher? dense = into.SeedsShortOnesDensely && options is { Window: > DenseWindow, HasFixedSeeds: true }
            ? new Sketcher(options with { Window = DenseWindow })
            : null;
        SeedBinWriter? writer = into.Bins?.NewWriter();
        Action help = into.Sink.NewHelper();
        return (letters, recordStart, from, to, results) =>
        {
            cancellation.ThrowIfCancellationRequested();
            help();
            if ((dense is not null && letters.Length < FewestWindows * options!.Window ? dense : sketcher) is not { } chosen)
                return;
            if (writer is null)
                StoredSeed.Append(chosen.Sketch(letters, from, to), results);
            else
                writer.Add(chosen.Sketch(letters, from, to), recordStart, from, to);
        };
    }
}
