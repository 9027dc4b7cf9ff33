using Blend.Sequences;

namespace Blend.Indexing;

/// <summary>What a sorted word says about its seed, below the key.</summary>
internal interface ISeedPayload
{
    /// <summary>The bits that every payload fits in.</summary>
    int Bits { get; }

    /// <summary>Whether nothing needs the stored seeds afterwards, so that their memory can go as the words fill.</summary>
    bool ConsumesSeeds { get; }

    ulong Of(in StoredSeed seed, long ordinal, int sequence);
}

/// <summary>The seed's last base on the axis of all targets, and its strand.</summary>
internal readonly struct PositionPayload(Boundaries extents) : ISeedPayload
{
    public int Bits => BitsFor(extents.Total);

    public bool ConsumesSeeds => true;

    public static int BitsFor(long totalBases) => (int)long.Log2(totalBases) + 2;

    public ulong Of(in StoredSeed seed, long ordinal, int sequence) =>
        ((ulong)(extents.Start(sequence) + seed.End - 1) << 1) | seed.StrandBit;
}

/// <summary>The seed's number in its store.</summary>
internal readonly struct OrdinalPayload(Boundaries extents) : ISeedPayload
{
    /// <summary>It leaves a key the bits that a position does, so that every kind of table finds the same matches.</summary>
    public int Bits => 64 - SortedSeeds.WordKeyBitsFor(PositionPayload.BitsFor(extents.Total));

    public bool ConsumesSeeds => false;

    public ulong Of(in StoredSeed seed, long ordinal, int sequence) => (ulong)ordinal;
}
