using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Blend.Files;
using Blend.Indexing.Files;
using Blend.Indexing.Loading;
using Blend.Seeding;
using Blend.Sequences;
using Blend.Signal.Models;
using Blend.Signal.Seeding;

namespace Blend.Signal.Mapping;

/// <summary>
/// Saves a signal reference in the core's index file, with the seed options and the pore model as its maker's own section.
/// Any change to the levels or seeds that those give needs a new version here, with the old one still read.
/// </summary>
internal static class SignalIndexFile
{
    private const int CurrentVersion = 1;

    private static ReadOnlySpan<byte> Magic => "SIGN"u8;

    public static void Write(SignalReference reference, int maxAnchors, OutputSink sink, int threads)
    {
        (LevelCoding coding, int events, int window, int neighbors, int hashBits) = reference.Seeds;
        var header = new Header(
            MemoryMarshal.Read<uint>(Magic), CurrentVersion, coding.MinStep, coding.FineRange, coding.Filter, coding.Bits,
            events, window, neighbors, hashBits, reference.Model.KmerLength, maxAnchors);
        byte[] section = [.. MemoryMarshal.AsBytes([header]), .. MemoryMarshal.AsBytes(reference.Model.Scores)];
        IndexWriter.Write(reference.Contents with { OtherSeeds = section }, sink, threads);
    }

    /// <summary>Also gives the budget of anchors that the index was saved with, which suits its genome's size.</summary>
    public static SignalReference Read(TargetFile file, int threads, out int maxAnchors)
    {
        IndexContents contents = file.OpenIndex(threads);
        try
        {
            (PoreModel model, SignalSeedOptions seeds, maxAnchors) = ReadSection(contents, file.DisplayName);
            return SignalReference.Restore(contents, model, seeds, threads);
        }
        catch
        {
            contents.Dispose();
            throw;
        }
    }

    private static (PoreModel, SignalSeedOptions, int MaxAnchors) ReadSection(IndexContents contents, string name)
    {
        ReadOnlySpan<byte> section = contents.OtherSeeds;
        if (!section.StartsWith(Magic) || section.Length < Unsafe.SizeOf<Header>())
            throw new BlendException($"{name}: this index is not for signal; make one with blend signal map -d");
        Header header = MemoryMarshal.Read<Header>(section);
        if (header.Version > CurrentVersion)
        {
            throw new BlendException($"{name}: the signal index has version {header.Version}, which is newer than this Blend reads "
                + $"({CurrentVersion}); upgrade Blend, or make the index again with -d");
        }
        float[] scores = MemoryMarshal.Cast<byte, float>(section[Unsafe.SizeOf<Header>()..]).ToArray();
        if (!header.IsPlausible || scores.Length != 1 << (2 * header.KmerLength) || !scores.All(float.IsFinite)
            || contents.Bases is null || !HasBothStrands(contents.Catalog))
        {
            throw new BlendException($"{name}: the index is damaged in its signal section; make it again with -d");
        }
        var coding = new LevelCoding(header.Filter, header.MinStep, header.FineRange, header.Bits);
        var seeds = new SignalSeedOptions(coding, header.Events, header.Window, header.Neighbors, header.HashBits);
        return (new PoreModel(scores), seeds, header.MaxAnchors > 0 ? header.MaxAnchors : SignalPreset.Sensitive.MaxAnchors);
    }

    private static bool HasBothStrands(SequenceCatalog tracks) =>
        tracks.Count % 2 == 0
            && Enumerable.Range(0, tracks.Count / 2).All(pair => tracks.Length(2 * pair) == tracks.Length((2 * pair) + 1));

    /// <summary>The section's first 56 bytes, little-endian. The model's scores follow.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Header(
        uint Signature, int Version, double MinStep, double FineRange, LevelFilter Filter, int Bits,
        int Events, int Window, int Neighbors, int HashBits, int KmerLength, int MaxAnchors)
    {
        public bool IsPlausible => Version > 0 && Enum.IsDefined(Filter) && Bits is >= 2 and <= SignalSeedOptions.MaxBits
            && MinStep is >= 0 and <= SignalSeedOptions.MaxDeviations
            && FineRange is >= SignalSeedOptions.MinFineRange and <= SignalSeedOptions.MaxDeviations
            && Events is >= 2 and <= SignalSeedOptions.MaxEvents && Window is >= 1 and <= SeedOptions.MaxWindow
            && Neighbors is >= 1 and <= SeedOptions.MaxNeighbors && HashBits is >= 2 and <= SeedOptions.MaxBits
            && KmerLength is >= PoreModel.ShortestKmer and <= PoreModel.LongestKmer
            && MaxAnchors is >= 0 and <= SignalMapOptions.MostAnchors;
    }
}
