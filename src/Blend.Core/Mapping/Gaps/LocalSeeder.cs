using System.Runtime.InteropServices;
using Blend.Chaining;
using Blend.Hits;
using Blend.Mapping.Tiles;
using Blend.Platform;
using Blend.Seeding;

namespace Blend.Mapping.Gaps;

/// <summary>
/// Chains an interval of a query with a window of the target, on both strands, from short exact matches. It works on the bases and needs
/// no index, so it sees repeats and seeds that were never minimizers. One instance serves one thread.
/// </summary>
internal sealed class LocalSeeder(StrandChoice wanted)
{
    // Ten bases match by chance once in a million pairs, and survive in most 60-base intervals of a read with 10 % errors.
    private const int K = 10;

    // The query offers every k-mer, so every other one of the target still finds each match of K + 1 bases.
    private const int TargetStep = 2;

    // A k-mer that the interval has more often belongs to a tandem repeat, and says nothing about the diagonal.
    private const int MostCopies = 8;

    // The ambiguous bit of each of a key's sixteen half-bytes.
    private const ulong AmbiguousBits = 0x4444444444444444;

    // Short steps and a narrow band keep chance matches from joining up. Alignment extends whatever this leaves out.
    private readonly Chainer _chainer =
        new(new ChainOptions { MaxGap = 500, Bandwidth = 50, MinAnchors = 2, MinScore = (2 * K) - 2 }, new StepScore(3 * K));

    private readonly List<(int TargetEnd, int QueryEnd)> _forward = [], _reverse = [];
    private Scratch<int> _slots;
    private Scratch<Entry> _entries;
    private AnchorScratch _anchors;

    /// <summary>The minimizers that would be as dense as its matches.</summary>
    public static SeedOptions Seeds { get; } = SeedOptions.Minimizers(K, (2 * TargetStep) - 1);

    /// <summary>The anchors that a chain of this score would have if none overlapped.</summary>
    public static int DistinctAnchors(int chainScore) => Math.Max(1, chainScore / K);

    /// <summary>Fills the set with the chains. <paramref name="window"/> holds the query's forward strand.</summary>
    public void Find(in Strands window, int target, Interval interval, ChainSet set)
    {
        // A table that is mostly empty makes the scan's one branch predictable.
        int slotBits = Math.Max(12, int.Log2(interval.Length) + 5), count = 0;
        Span<int> slots = _slots.Take(1 << slotBits);
        Span<Entry> entries = _entries.Take((2 * interval.Length) + 1);
        slots.Clear();
        if (wanted != StrandChoice.Reverse)
            Enter(window.Query, interval, false, slots, entries, ref count);
        if (wanted != StrandChoice.Forward)
            Enter(window.Opposite, interval.On(true, window.Query.Length), true, slots, entries, ref count);

        _forward.Clear();
        _reverse.Clear();
        ReadOnlySpan<byte> bases = window.Target;
        for (int at = 0; at + K <= bases.Length; at += TargetStep)
        {
            ulong key = KeyAt(bases, at);
            int latest = slots[SlotOf(key, slotBits)];
            if (latest != 0 && entries[latest].Depth <= MostCopies)
                AddMatches(entries, latest, key, window.Origin + at + K);
        }
        set.Clear();
        Chain(_forward, target, false, set);
        Chain(_reverse, target, true, set);
    }

    // Base codes take three bits of their byte, so the k-mer's first eight and last eight interleave without loss.
    private static ulong KeyAt(ReadOnlySpan<byte> codes, int at) =>
        MemoryMarshal.Read<ulong>(codes.Slice(at, 8)) | (MemoryMarshal.Read<ulong>(codes.Slice(at + K - 8, 8)) << 4);

    private static int SlotOf(ulong key, int slotBits) => (int)(((key ^ (key >> 31)) * 0x9E3779B97F4A7C15) >> (64 - slotBits));

    private static void Enter(ReadOnlySpan<byte> codes, Interval interval, bool isReverse, Span<int> slots, Span<Entry> entries,
        ref int count)
    {
        for (int at = interval.Start; at + K <= interval.End; at++)
        {
            ulong key = KeyAt(codes, at);
            if ((key & AmbiguousBits) != 0)
                continue;
            ref int latest = ref slots[SlotOf(key, int.Log2(slots.Length))];
            entries[++count] = new Entry(key, at + K, isReverse, latest, latest == 0 ? 1 : entries[latest].Depth + 1);
            latest = count;
        }
    }

    private void AddMatches(ReadOnlySpan<Entry> entries, int latest, ulong key, int targetEnd)
    {
        for (int i = latest; i != 0; i = entries[i].Earlier)
        {
            if (entries[i].Key == key)
                (entries[i].IsReverse ? _reverse : _forward).Add((targetEnd, entries[i].QueryEnd));
        }
    }

    private void Chain(List<(int TargetEnd, int QueryEnd)> matches, int target, bool isReverse, ChainSet set)
    {
        if (matches.Count < 2)
            return;
        AnchorColumns anchors = _anchors.Take(matches.Count);
        for (int i = 0; i < matches.Count; i++)
            (anchors.TargetEnds[i], anchors.QueryEnds[i]) = matches[i];
        anchors.Spans.Fill(K);
        _chainer.AddAll(anchors, target, isReverse, set);
    }

    /// <summary>A k-mer of the query, linked to the one before it in its slot. Entry 0 stands for none.</summary>
    private readonly record struct Entry(ulong Key, int QueryEnd, bool IsReverse, int Earlier, int Depth);
}
