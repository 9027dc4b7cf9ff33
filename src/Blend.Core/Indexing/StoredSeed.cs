using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Blend.Seeding;

namespace Blend.Indexing;

/// <summary>
/// A target's seed in twelve bytes. In an overlap, the key gives way to a link: where the seed's later occurrences start, and
/// how many they are.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal struct StoredSeed(uint startAndStrand, ulong keyCountAndSpan)
{
    public const int KeyBits = 40, SpanBits = 13;

    /// <summary>The most occurrences that a link can stand for.</summary>
    public const int MaxLinked = RepetitiveMark - 1;

    /// <summary>The link of a seed that is too frequent to use.</summary>
    public const ulong RepetitiveLink = RepetitiveMark << SpanBits;

    private const int CountBits = 64 - KeyBits - SpanBits, RepetitiveMark = (1 << CountBits) - 1;

    private readonly uint _startAndStrand = startAndStrand;
    private ulong _keyCountAndSpan = keyCountAndSpan;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StoredSeed(Seed seed)
        : this(((uint)seed.Start << 1) | seed.StrandBit, (KeyOf(seed.Hash) << (64 - KeyBits)) | seed.Span)
    {
    }

    public readonly int Start => (int)(_startAndStrand >> 1);

    public readonly int Span => (int)_keyCountAndSpan & Seed.MaxSpan;

    public readonly int End => Start + Span;

    /// <summary>1 for the reverse strand, or else 0.</summary>
    public readonly uint StrandBit => _startAndStrand & 1;

    /// <summary>Valid until the seed is linked.</summary>
    public readonly ulong Key => _keyCountAndSpan >> (64 - KeyBits);

    public readonly long FirstLinked => (long)Key;

    public readonly int LinkedCount => IsRepetitive ? 0 : Count;

    public readonly bool IsLinked => (uint)(Count - 1) < MaxLinked;

    public readonly bool IsRepetitive => Count == RepetitiveMark;

    private readonly int Count => (int)(_keyCountAndSpan >> SpanBits) & RepetitiveMark;

    /// <summary>Spreads a seed's hash evenly over the key's bits. As they come, hashes skew low and may be narrow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong KeyOf(ulong hash) => ((hash ^ (hash >> 29)) * 0x9E3779B97F4A7C15) >> (64 - KeyBits);

    public static void Append(ReadOnlySpan<Seed> seeds, List<StoredSeed> to)
    {
        CollectionsMarshal.SetCount(to, to.Count + seeds.Length);
        Span<StoredSeed> stored = CollectionsMarshal.AsSpan(to)[^seeds.Length..];
        for (int i = 0; i < seeds.Length; i++)
            stored[i] = new StoredSeed(seeds[i]);
    }

    /// <summary>A link to so many occurrences, in one word.</summary>
    public static ulong LinkTo(long first, int count) => ((ulong)first << (64 - KeyBits)) | ((ulong)(uint)count << SpanBits);

    public void Link(long first, int count) => Link(LinkTo(first, count));

    public void MarkRepetitive() => Link(RepetitiveLink);

    private void Link(ulong link) => _keyCountAndSpan = link | (uint)Span;
}
