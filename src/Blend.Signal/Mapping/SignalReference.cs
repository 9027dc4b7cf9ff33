using Blend.Indexing;
using Blend.Indexing.Files;
using Blend.Pipeline;
using Blend.Platform;
using Blend.Reading;
using Blend.Sequences;
using Blend.Signal.Events;
using Blend.Signal.Models;
using Blend.Signal.Seeding;

namespace Blend.Signal.Mapping;

/// <summary>
/// A genome as a pore would read it, and the index of its seeds. The two strands give unrelated signals, so sequence i
/// has two tracks: 2i is its forward strand, and 2i + 1 its reverse. Threads may share it.
/// </summary>
internal sealed class SignalReference : IDisposable
{
    private const int BatchBases = 1_000_000;

    private SignalReference(IndexContents contents, LevelStore levels, PoreModel model, SignalSeedOptions seeds)
    {
        (Contents, Levels, Model, Seeds) = (contents, levels, model, seeds);
        for (int track = 0; track < contents.Catalog.Count; track += 2)
            Catalog.Add(contents.Catalog.Name(track), contents.Catalog.Length(track));
        Catalog.Seal();
    }

    /// <summary>The sequences, each once.</summary>
    public SequenceCatalog Catalog { get; } = new();

    /// <summary>The core's index, whose targets are the tracks.</summary>
    public IndexContents Contents { get; }

    public LevelStore Levels { get; }

    public PoreModel Model { get; }

    public SignalSeedOptions Seeds { get; }

    public SeedIndex Index => Contents.Index;

    public Chemistry Chemistry => Model.Chemistry;

    /// <summary>Indexes a genome, with the seeds that <paramref name="seedsFor"/> gives for its number of bases.</summary>
    public static SignalReference Build(SequenceReader reader, PoreModel model, Func<long, SignalSeedOptions> seedsFor, int threads)
    {
        (SequenceCatalog tracks, PackedSequences bases) = ReadStrands(reader);
        SignalSeedOptions seeds = seedsFor(tracks.Extents.Total / 2);
        LevelStore levels = Predict(tracks, bases, model, threads);
        var index = SeedIndex.Build(TrackSeeder.Sketch(levels, seeds, threads), levels.Tracks, threads);
        return new SignalReference(new IndexContents(tracks, index, Seeds: null) { Bases = bases }, levels, model, seeds);
    }

    /// <summary>Takes over a saved index. Levels are not saved, being four times the size of the bases and quick to make.</summary>
    public static SignalReference Restore(IndexContents contents, PoreModel model, SignalSeedOptions seeds, int threads) =>
        new(contents, Predict(contents.Catalog, contents.Bases!, model, threads), model, seeds);

    public void Dispose()
    {
        Levels.Dispose();
        Contents.Dispose();
    }

    private static (SequenceCatalog Tracks, PackedSequences Bases) ReadStrands(SequenceReader reader)
    {
        (SequenceCatalog tracks, PackedSequences bases) = (new(), new());
        Scratch<byte> reversed = default;
        reader.KeepQualities = false;
        using var batch = new SequenceBatch();
        while (reader.Fill(batch, BatchBases))
        {
            for (int i = 0; i < batch.Count; i++)
            {
                Span<byte> reverse = reversed.Take(batch[i].Bases.Length);
                Bases.ReverseComplementLetters(batch[i].Bases, reverse);
                Add(batch[i].Name, batch[i].Bases);
                Add(batch[i].Name, reverse);
            }
        }
        tracks.Seal();
        bases.Seal();
        return tracks.Extents.Total > 0 ? (tracks, bases) : throw new BlendException($"{reader.DisplayName}: the reference holds no bases");

        void Add(ReadOnlySpan<byte> name, ReadOnlySpan<byte> letters)
        {
            if (tracks.LimitPassedBy(name) is { } limit)
                throw new BlendException($"{reader.DisplayName}: record {(tracks.Count / 2) + 1}: {limit}");
            tracks.Add(name, letters.Length);
            bases.Add(letters);
        }
    }

    private static LevelStore Predict(SequenceCatalog tracks, PackedSequences bases, PoreModel model, int threads)
    {
        var levels = new LevelStore();
        levels.All.Reserve(tracks.Extents.Total);
        for (int track = 0; track < tracks.Count; track++)
            levels.Add(tracks.Length(track));
        levels.Tracks.Seal();
        ParallelWork.For(threads, tracks.Count, () => track => model.Predict(bases, track, levels[track]));
        return levels;
    }
}
