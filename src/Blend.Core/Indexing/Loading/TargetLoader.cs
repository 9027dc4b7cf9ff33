using Blend.Pipeline;
using Blend.Reading;
using Blend.Seeding;
using Blend.Sequences;

namespace Blend.Indexing.Loading;

/// <summary>Reads and sketches the targets.</summary>
internal static class TargetLoader
{
    private const int Stride = 250_000;

    /// <summary>Without <paramref name="seeds"/>, the targets' store stays empty.</summary>
    public static void Load(SequenceReader reader, SeedOptions? seeds, int threads, Targets into, CancellationToken cancellation = default)
    {
        reader.KeepQualities = false;
        new RangePipeline<StoredSeed>(threads, Stride, Shard.Whole).Run(reader, () => NewWorker(seeds, cancellation), Store);
        into.Seal();

        void Store(SequenceRecord record, ReadOnlySpan<StoredSeed> stored, bool endsRecord)
        {
            into.MakeRoom(record.Bases.Length);
            into.Seeds.Append(stored);
            if (!endsRecord)
                return;
            if (into.Catalog.LimitPassedBy(record.Name) is { } limit)
                throw new BlendException($"{reader.DisplayName}: record {into.Catalog.Count + 1}: {limit}");
            into.Add(record.Name, record.Bases);
            if (Topology.IsCircular(record.Comment))
                into.Catalog.MarkCircular(into.Catalog.Count - 1);
            if (seeds is not null)
                into.Seeds.EndSequence();
        }
    }

    private static RangeWork<StoredSeed> NewWorker(SeedOptions? options, CancellationToken cancellation)
    {
        Sketcher? sketcher = options is null ? null : new Sketcher(options);
        return (letters, from, to, results) =>
        {
            cancellation.ThrowIfCancellationRequested();
            if (sketcher is not null)
                StoredSeed.Append(sketcher.Sketch(letters, from, to), results);
        };
    }
}
