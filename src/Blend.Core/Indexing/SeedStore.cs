using Blend.Platform;
using Blend.Sequences;

namespace Blend.Indexing;

/// <summary>Takes the seeds of sequences in input order, from one thread at a time.</summary>
internal interface ISeedSink
{
    /// <summary>Adds seeds, ordered by their ends, to the sequence that is being stored.</summary>
    void Append(ReadOnlySpan<StoredSeed> seeds);

    void EndSequence();

    /// <summary>Returns what one worker calls now and then, to do its share of the work that adding has put off.</summary>
    Action NewHelper();
}

/// <summary>The seeds of every target, in input order and perhaps in a file: for when they are needed again in that order.</summary>
internal sealed class SeedStore : ISeedSink, IDisposable
{
    private readonly AppendBuffer<StoredSeed> _seeds = new();

    public NativeBuffer<StoredSeed> Seeds => _seeds.Items;

    /// <summary>Which seeds belong to which sequence.</summary>
    public Boundaries Owners { get; } = new();

    public long Count => _seeds.Count;

    /// <summary>The limit that has moved the seeds to a temporary file, or null while they are in memory.</summary>
    public MemoryLimit? SpilledBy { get; private set; }

    public Span<StoredSeed> Of(int sequence) => Seeds.Slice(Owners.Start(sequence), Owners.Length(sequence));

    /// <summary>Makes room for the minimizers of so many bases at once. Growing step by step moves the mapping, which is slow.</summary>
    public void Expect(long bases, int window)
    {
        // Two positions in every window + 1 are minimizers, and a few more where keys tie.
        const double PerWindow = 2.1;
        if (SpilledBy is null)
            Seeds.Reserve(Count + (long)(PerWindow * bases / (window + 1)));
    }

    public void Append(ReadOnlySpan<StoredSeed> seeds) => _seeds.Append(seeds);

    public void EndSequence() => Owners.Add(Count - Owners.Total);

    public Action NewHelper() => () => { };

    /// <inheritdoc cref="AppendBuffer{T}.Spill"/>
    public void Spill(MemoryLimit limit)
    {
        _seeds.Spill(limit);
        SpilledBy = limit;
    }

    /// <summary>Readies the seeds and their owners for reading, once every sequence is stored.</summary>
    public void Seal()
    {
        _seeds.Seal();
        Owners.Seal();
    }

    public void Dispose() => _seeds.Dispose();
}
