using System.Runtime.InteropServices;
using Blend.Platform;
using Blend.Seeding;
using Blend.Sequences;

namespace Blend.Indexing.Files;

/// <summary>The first 88 bytes of a saved index, field for field as docs/internals/file-formats.md lists them.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct IndexHeader
{
    public const int Length = 88;
    /// <summary>Version 2 adds the list of circular targets, and version 3 leaves out the top bytes of postings.</summary>
    public const uint FirstVersion = 1, LastWideVersion = 2, CurrentVersion = 3;

    /// <summary>The values of <see cref="SeedScheme"/>.</summary>
    public const uint OtherSeeds = 0, ImmediateSeeds = 1, StrobemerSeeds = 2;

    public ulong Signature;
    public uint Version, OwnChecksum;
    public uint SeedScheme, ItemLength, Window, Neighbors, HashBits, CompressesHomopolymers, SeedProbe;
    public uint HasBases, BucketBits, TablesChecksum;
    public long TablesBytes, DirectoryBytes, PostingsBytes, BasesBytes;

    public static ReadOnlySpan<byte> Magic => "BLENDIDX"u8;

    public readonly long DirectoryStart => Length + TablesBytes;

    public readonly long PostingsStart => DirectoryStart + DirectoryBytes;

    public readonly long BasesStart => PostingsStart + PostingsBytes;

    /// <summary>Zeros close the file, because a vector load may overrun the last section.</summary>
    public readonly long FileLength => BasesStart + BasesBytes + NativePages.Padding;

    /// <summary>Whether every number is one that some writer could have put there.</summary>
    public readonly bool IsPlausible =>
        (ulong)(TablesBytes | DirectoryBytes | PostingsBytes | BasesBytes) < 1ul << 48 && DirectoryStart % 64 == 0
        && BucketBits <= 30 && DirectoryBytes == 4L * SortedSeeds.Partitions * ((1L << (int)BucketBits) + 1) && HasBases <= 1
        && (SeedScheme == OtherSeeds || (SeedScheme <= StrobemerSeeds && AreSeedsInRange));

    public readonly SeedOptions? Seeds => SeedScheme == OtherSeeds ? null : new SeedOptions(
        SeedScheme == StrobemerSeeds ? SeedKind.Strobemers : SeedKind.Immediate,
        (int)ItemLength, (int)Window, (int)Neighbors, (int)HashBits, CompressesHomopolymers != 0);

    private readonly bool AreSeedsInRange =>
        ItemLength is >= 1 and <= SeedOptions.MaxItemLength && Window is >= 1 and <= SeedOptions.MaxWindow
        && Neighbors is >= 1 and <= SeedOptions.MaxNeighbors && HashBits is >= 1 and <= SeedOptions.MaxBits
        && Seeds!.LongestSeed <= Seed.MaxSpan;

    /// <summary>The checksum of a header's bytes, without the field that holds it.</summary>
    public static uint ChecksumOf(ReadOnlySpan<byte> bytes) => Checksum.Of(bytes[16..Length], Checksum.Of(bytes[..12]));

    /// <summary>
    /// A checksum of the seeds of a fixed sequence. The options alone do not define a seed; with this, a program whose hashing
    /// differs in any way refuses the index rather than finding nothing in it.
    /// </summary>
    public static uint ProbeOf(SeedOptions seeds)
    {
        byte[] letters = new byte[20_000];
        uint state = 1, probe = 0;
        foreach (ref byte letter in letters.AsSpan())
        {
            state = (state * 1664525) + 1013904223;
            letter = Bases.Letters[(int)(state >> 30)];
        }
        letters[letters.Length / 2] = (byte)'N';
        foreach (Seed seed in new Sketcher(seeds).Sketch(letters))
        {
            ReadOnlySpan<ulong> fields = [StoredSeed.KeyOf(seed.Hash), (ulong)seed.Start, (ulong)seed.End, seed.IsReverse ? 1ul : 0];
            probe = Checksum.Of(MemoryMarshal.AsBytes(fields), probe);
        }
        return probe;
    }

    public void Describe(SeedOptions seeds)
    {
        SeedScheme = seeds.Kind == SeedKind.Strobemers ? StrobemerSeeds : ImmediateSeeds;
        (ItemLength, Window, Neighbors, HashBits) = ((uint)seeds.ItemLength, (uint)seeds.Window, (uint)seeds.Neighbors, (uint)seeds.Bits);
        (CompressesHomopolymers, SeedProbe) = (seeds.CompressHomopolymers ? 1u : 0, ProbeOf(seeds));
    }

    public byte[] ToBytes()
    {
        Signature = MemoryMarshal.Read<ulong>(Magic);
        byte[] bytes = new byte[Length];
        MemoryMarshal.Write(bytes, this);
        OwnChecksum = ChecksumOf(bytes);
        MemoryMarshal.Write(bytes, this);
        return bytes;
    }
}
