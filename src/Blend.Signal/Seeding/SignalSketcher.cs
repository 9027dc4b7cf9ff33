using Blend.Platform;
using Blend.Seeding;
using Blend.Signal.Events;

namespace Blend.Signal.Seeding;

/// <summary>
/// Turns levels into seeds. It keeps the events on which two readings of the same bases are likely to agree, rounds each to one of a
/// few buckets, and packs consecutive buckets as a k-mer packs bases. One instance serves one thread.
/// </summary>
internal sealed class SignalSketcher(SignalSeedOptions options)
{
    private readonly byte[] _buckets = Buckets(options.Coding);
    private readonly int _minStep = (int)Math.Round(options.Coding.MinStep * Levels.PerDeviation);
    private readonly Winnower _winnower = new();
    private Scratch<KeptEvent> _kept;
    private Scratch<ulong> _hashes;
    private Scratch<ushort> _keys;
    private Scratch<Seed> _seeds;

    /// <summary>The seeds in order. Each ends just after the start of its last event. None spans an unknown level.</summary>
    public Span<Seed> Sketch(ReadOnlySpan<sbyte> levels)
    {
        Span<Seed> seeds = _seeds.Take(levels.Length);
        int count = 0;
        for (int start = 0, skipped; (skipped = levels[start..].IndexOfAnyExcept(Levels.Unknown)) >= 0;)
        {
            start += skipped;
            int length = levels[start..].IndexOf(Levels.Unknown) is >= 0 and int found ? found : levels.Length - start;
            ReadOnlySpan<sbyte> stretch = levels.Slice(start, length);
            count += AddSeeds(options.Coding.Filter == LevelFilter.Steps ? KeepSteps(stretch) : KeepTurns(stretch), start, seeds[count..]);
            start += length;
        }
        return seeds[..count];
    }

    // Indexed by a level's byte. The common levels get narrow buckets, and each tail one wide bucket.
    private static byte[] Buckets(LevelCoding coding)
    {
        int count = 1 << coding.Bits;
        double width = 2 * coding.FineRange * Levels.PerDeviation / (count - 2);
        return [.. Enumerable.Range(0, 256)
            .Select(level => (byte)Math.Clamp(Math.Floor(((sbyte)level + 0.5) / width) + (count / 2), 0, count - 1))];
    }

    // Free of branches, because whether the next level is near is unpredictable.
    private Span<KeptEvent> KeepSteps(ReadOnlySpan<sbyte> levels)
    {
        Span<KeptEvent> kept = _kept.Take(levels.Length);
        int last = 0, sum = levels[0], count = 1, minStep = _minStep;
        kept[0] = new KeptEvent(0, sum, 1);
        for (int i = 1; i < levels.Length; i++)
        {
            int level = levels[i], reach = minStep * count;
            int joins = (uint)((level * count) - sum + reach) < (uint)(2 * reach) && count < short.MaxValue ? 1 : 0;
            last += 1 - joins;
            (sum, count) = ((sum & -joins) + level, (count & -joins) + 1);
            kept[last] = new KeptEvent(i + 1 - count, sum, count);
        }
        return kept[..(last + 1)];
    }

    private Span<KeptEvent> KeepTurns(ReadOnlySpan<sbyte> levels)
    {
        Span<KeptEvent> kept = _kept.Take(levels.Length);
        int count = 0, direction = 1, extreme = 0;
        for (int i = 1; i < levels.Length; i++)
        {
            int advance = (levels[i] - levels[extreme]) * direction, turns = -advance > _minStep ? 1 : 0;
            kept[count] = new KeptEvent(extreme, levels[extreme], 1);
            count += turns;
            direction *= 1 - (2 * turns);
            extreme += (i - extreme) & -(turns | (advance > 0 ? 1 : 0));
        }
        return kept[..count];
    }

    private int AddSeeds(ReadOnlySpan<KeptEvent> kept, int origin, Span<Seed> seeds)
    {
        if (kept.Length < options.Length)
            return 0;
        Span<ulong> hashes = Hash(kept);
        ReadOnlySpan<KeptEvent> lastEvents = kept[(options.Length - 1)..];
        Span<int> picked = options.Window > 1 ? Minimizers(hashes) : [];
        int count = options.Window > 1 ? picked.Length : hashes.Length, usualSpan = options.Span;
        for (int i = 0; i < count; i++)
        {
            int at = picked.IsEmpty ? i : picked[i], end = origin + lastEvents[at].Position + 1, span = Math.Min(end, usualSpan);
            seeds[i] = new Seed(hashes[at], end - span, (ushort)span, IsReverse: false);
        }
        return count;
    }

    private Span<ulong> Hash(ReadOnlySpan<KeptEvent> kept)
    {
        Span<ulong> items = _hashes.Take(kept.Length);
        (byte[] buckets, int bits) = (_buckets, options.Coding.Bits);
        ulong digits = 0, mask = ItemHash.Mask(bits * options.Events);
        for (int i = 0; i < kept.Length; i++)
        {
            digits = (digits << bits) | buckets[(byte)(kept[i].Sum / kept[i].Count)];
            items[i] = digits & mask;
        }
        items = items[(options.Events - 1)..];
        if (options.Neighbors == 1)
            return items;
        ItemHash.Apply(items, 64);
        SimHash.Slide(items, options.Neighbors);
        items = items[..^(options.Neighbors - 1)];
        foreach (ref ulong item in items)
            item &= ItemHash.Mask(options.HashBits);
        return items;
    }

    private Span<int> Minimizers(ReadOnlySpan<ulong> hashes)
    {
        Span<ushort> keys = _keys.Take(hashes.Length);
        for (int i = 0; i < keys.Length; i++)
            keys[i] = (ushort)(((hashes[i] + 1) * 0xD6E8FEB86659FD93) >> 48);
        return _winnower.Pick(keys, options.Window);
    }

    /// <summary>A run of <paramref name="Count"/> levels that counts as one event.</summary>
    private readonly record struct KeptEvent(int Position, int Sum, int Count);
}
