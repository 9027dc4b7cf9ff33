using System.Numerics;
using System.Runtime.InteropServices;
using Blend.Indexing;
using Blend.Sequences;

namespace Blend.Mapping;

/// <summary>What is kept of the target file.</summary>
/// <param name="keepsBases">Only alignment needs the bases.</param>
/// <param name="keepsFingerprints">Only overlap needs to recognise a query among the targets.</param>
internal sealed class Targets(bool keepsBases, bool keepsFingerprints) : IDisposable
{
    private readonly List<uint>? _fingerprints = keepsFingerprints ? [] : null;

    public SequenceCatalog Catalog { get; } = new();

    public PackedSequences? Bases { get; } = keepsBases ? new PackedSequences() : null;

    public SeedStore Seeds { get; } = new();

    /// <summary>Adds a sequence, whose seeds have just been appended.</summary>
    public void Add(ReadOnlySpan<byte> name, ReadOnlySpan<byte> letters)
    {
        Seeds.EndSequence();
        Catalog.Add(name, letters.Length);
        Bases?.Add(letters);
        _fingerprints?.Add(Fingerprint(letters));
    }

    /// <summary>The target with this name and these bases, or -1. Different reads in two files may share a name.</summary>
    public int FindSame(ReadOnlySpan<byte> name, ReadOnlySpan<byte> letters)
    {
        int target = Catalog.Find(name);
        return target >= 0 && Catalog.Length(target) == letters.Length && _fingerprints![target] == Fingerprint(letters) ? target : -1;
    }

    public void Dispose()
    {
        Bases?.Dispose();
        Seeds.Dispose();
    }

    private static uint Fingerprint(ReadOnlySpan<byte> letters)
    {
        uint checksum = 0;
        foreach (ulong word in MemoryMarshal.Cast<byte, ulong>(letters))
            checksum = BitOperations.Crc32C(checksum, word);
        foreach (byte letter in letters[(letters.Length & ~7)..])
            checksum = BitOperations.Crc32C(checksum, letter);
        return checksum;
    }
}
