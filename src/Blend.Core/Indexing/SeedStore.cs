using Blend.Sequences;

namespace Blend.Indexing;

/// <summary>The seeds of every target, in input order: what an index is built from.</summary>
internal sealed class SeedStore : IDisposable
{
    public NativeBuffer<StoredSeed> Seeds { get; } = new(0);

    /// <summary>Which seeds belong to which sequence.</summary>
    public Boundaries Owners { get; } = new();

    public long Count { get; private set; }

    public Span<StoredSeed> Of(int sequence) => Seeds.Slice(Owners.Start(sequence), Owners.Length(sequence));

    /// <summary>Adds seeds to the sequence that is being stored.</summary>
    public void Append(ReadOnlySpan<StoredSeed> seeds)
    {
        Seeds.Reserve(Count + seeds.Length);
        seeds.CopyTo(Seeds.Slice(Count, seeds.Length));
        Count += seeds.Length;
    }

    public void EndSequence() => Owners.Add(Count - Owners.Total);

    public void Dispose() => Seeds.Dispose();
}
