using System.Runtime.CompilerServices;
using Blend.Platform;

namespace Blend.Sketches.Identity;

/// <summary>
/// A Bloom filter of an index's k-mers, with all bits of a k-mer in one word. When many genomes are compared, most look-ups find
/// nothing, and each misses the cache twice. This is a tenth of the look-up's size, and turns away all but about one in a hundred.
/// </summary>
internal sealed class KmerScreen
{
    // A k-mer has about two intervals, so this gives it sixteen bits.
    private const int IntervalsPerWord = 8;

    private readonly ulong[] _words;

    public KmerScreen(SketchIndex<MinmerInterval> index)
    {
        _words = new ulong[Math.Min(Array.MaxLength, (index.Owners.Total / IntervalsPerWord) + 1)];
        for (long entry = 0; entry < index.Owners.Total; entry++)
            WordOf(index.Entries[entry].Hash) |= BitsOf(index.Entries[entry].Hash);
    }

    public void Prefetch(ReadOnlySpan<KmerWord> sketch)
    {
        foreach (KmerWord kmer in sketch)
            Simd.Prefetch(in WordOf(kmer.Hash));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MayHold(ulong hash) => (BitsOf(hash) & ~WordOf(hash)) == 0;

    // A sketch's hashes are all small, so they are spread by a multiplication with the golden ratio.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref ulong WordOf(ulong hash) => ref _words[(((hash * 0x9E3779B97F4A7C15) >> 32) * (ulong)_words.Length) >> 32];

    // A shift takes only the lowest six bits of its count.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong BitsOf(ulong hash) => (1ul << (int)hash) | (1ul << (int)(hash >> 6)) | (1ul << (int)(hash >> 12));
}
