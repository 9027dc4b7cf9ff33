using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Blend.Pipeline;
using Blend.Platform;
using Blend.Seeding;
using Blend.Sequences;

namespace Blend.Indexing.Loading;

/// <summary>Sketches targets from their packed bases, for seeds that can be chosen only once all have been read.</summary>
internal sealed class PackedSketcher(Targets targets, int threads, CancellationToken cancellation)
{
    // Dense seeds take four bytes for each base, and should still be in cache when they are stored.
    private const int BasesPerSlot = 50_000;

    // Kept from one call to the next, because fresh memory is slow.
    private readonly List<Slot> _slots = [];

    /// <summary>Adds the seeds of some targets, which are in input order, to a sink.</summary>
    public void Sketch(IEnumerable<int> sequences, SeedOptions seeds, ISeedSink into)
    {
        using IEnumerator<int> next = sequences.GetEnumerator();
        (long evicted, int slotsInUse) = (0, 0);
        OrderedPipeline.Run(threads, NextSlot, Deal, () => NewWorker(seeds, into.NewHelper()), Store);

        Slot NextSlot()
        {
            if (slotsInUse == _slots.Count)
                _slots.Add(new Slot());
            return _slots[slotsInUse++];
        }

        bool Deal(Slot slot)
        {
            cancellation.ThrowIfCancellationRequested();
            slot.Sequences.Clear();
            for (long bases = 0; bases < BasesPerSlot && next.MoveNext(); bases += targets.Catalog.Length(next.Current) + 1L)
                slot.Sequences.Add(next.Current);
            return slot.Sequences.Count > 0;
        }

        void Store(Slot slot)
        {
            foreach (Range own in slot.Ranges)
            {
                into.Append(CollectionsMarshal.AsSpan(slot.Seeds)[own]);
                into.EndSequence();
            }
            // Bases that lie in a file must not pile up in memory. There are four to a byte.
            long done = targets.Catalog.Extents.End(slot.Sequences[^1]) / 4;
            targets.Bases!.Packed.Evict(evicted, done);
            evicted = done;
        }
    }

    // The codes are a scratch span, which the last vector overruns.
    private static void ToLetters(Span<byte> codes)
    {
        var letterOfCode = Vector128.Create("ACGTNNNNNNNNNNNN"u8);
        ref byte first = ref MemoryMarshal.GetReference(codes);
        for (nuint i = 0; i < (nuint)codes.Length; i += 32)
            Simd.LookUp(letterOfCode, Vector256.LoadUnsafe(ref first, i) & Vector256.Create((byte)15)).StoreUnsafe(ref first, i);
    }

    private Action<Slot> NewWorker(SeedOptions seeds, Action help)
    {
        var sketcher = new Sketcher(seeds);
        Scratch<byte> scratch = default;
        return slot =>
        {
            help();
            slot.Seeds.Clear();
            slot.Ranges.Clear();
            foreach (int sequence in slot.Sequences)
            {
                Span<byte> bases = scratch.Take(targets.Catalog.Length(sequence));
                targets.Bases!.Read(sequence, 0, bases);
                ToLetters(bases);
                int first = slot.Seeds.Count;
                StoredSeed.Append(sketcher.Sketch(bases), slot.Seeds);
                slot.Ranges.Add(first..slot.Seeds.Count);
            }
        };
    }

    private sealed class Slot
    {
        public List<int> Sequences { get; } = [];

        public List<StoredSeed> Seeds { get; } = [];

        /// <summary>Each sequence's part of the seeds.</summary>
        public List<Range> Ranges { get; } = [];
    }
}
