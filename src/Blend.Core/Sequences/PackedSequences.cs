using System.Runtime.InteropServices;
using Blend.Pipeline;
using Blend.Platform;

namespace Blend.Sequences;

/// <summary>Target bases at two bits each, with the runs of ambiguous bases listed apart.</summary>
internal sealed class PackedSequences : IDisposable
{
    /// <summary>A block, which one checksum covers, is two to this power bytes.</summary>
    public const int BlockBits = 16;

    private readonly AppendBuffer<byte> _packed;

    // Each sequence starts on a byte, so a base's address is four times its sequence's first byte, plus its position.
    private readonly Boundaries _bytes = new();
    private readonly List<long> _ambiguousStarts = [], _ambiguousEnds = [];

    // Up to here, the memory of the bytes has been touched.
    private long _prepared;
    private bool _isSpilled;

    public PackedSequences() => _packed = new AppendBuffer<byte>();

    /// <summary>Takes over bases that are packed already.</summary>
    public PackedSequences(SequenceCatalog catalog, NativeBuffer<byte> packed, ReadOnlySpan<long> ambiguousStarts,
        ReadOnlySpan<long> ambiguousEnds)
    {
        _packed = new AppendBuffer<byte>(packed);
        for (int sequence = 0; sequence < catalog.Count; sequence++)
            _bytes.Add(BytesFor(catalog.Length(sequence)));
        _ambiguousStarts.AddRange(ambiguousStarts);
        _ambiguousEnds.AddRange(ambiguousEnds);
    }

    public NativeBuffer<byte> Packed => _packed.Items;

    public long ByteCount => _bytes.Total;

    public ReadOnlySpan<long> AmbiguousStarts => CollectionsMarshal.AsSpan(_ambiguousStarts);

    public ReadOnlySpan<long> AmbiguousEnds => CollectionsMarshal.AsSpan(_ambiguousEnds);

    /// <summary>For bases from a saved index: one check for each block of bytes.</summary>
    public DeferredChecks? Checks { get; set; }

    public static long BytesFor(int bases) => (bases + 3L) / 4;

    /// <inheritdoc cref="AppendBuffer{T}.Spill"/>
    public void Spill(MemoryLimit limit)
    {
        _isSpilled = true;
        _packed.Spill(limit);
    }

    /// <inheritdoc cref="AppendBuffer{T}.Seal"/>
    public void Seal() => _packed.Seal();

    public void Add(ReadOnlySpan<byte> letters)
    {
        var stretch = new PackedStretch();
        stretch.Add(letters);
        Append(stretch);
        EndSequence(letters.Length);
    }

    /// <summary>
    /// Has threads touch the memory for the next <paramref name="bases"/>. The first touch costs several times as much as the copy in
    /// <see cref="Append"/>, which one thread must do. Among short sequences, more are expected in proportion to those so far.
    /// </summary>
    public void Prepare(long bases, int threads)
    {
        const int Page = NativePages.HugePage, SmallPage = 4096, MostPagesGuessed = 8;
        long start = Math.Max(_prepared, _packed.Count), needed = _packed.Count + (bases / 4);
        long end = Math.Max(needed, start + Math.Min(start / 2, Math.Min(threads, MostPagesGuessed) * Page));
        if (_isSpilled || threads == 1 || needed <= _prepared || end - start < 2 * Page)
            return;
        _prepared = (end + Page - 1) / Page * Page;
        Packed.Reserve(_prepared - NativePages.Padding);
        ParallelWork.For(threads, (int)((_prepared / Page) - (start / Page)), () => page =>
        {
            long pageStart = ((start / Page) + page) * Page;
            for (long at = Math.Max(start, pageStart); at < pageStart + Page - NativePages.Padding; at += SmallPage)
                Packed[at] = 0;
        });
    }

    /// <summary>Adds the bases of sequences that <see cref="EndSequence"/> ends, before or after this call.</summary>
    public void Append(PackedStretch stretch)
    {
        long address = 4 * _packed.Count;
        _packed.Append(stretch.Packed);
        foreach ((long start, long end) in stretch.AmbiguousRuns)
        {
            if (_ambiguousEnds.Count > 0 && _ambiguousEnds[^1] == address + start)
            {
                _ambiguousEnds[^1] = address + end;
            }
            else
            {
                _ambiguousStarts.Add(address + start);
                _ambiguousEnds.Add(address + end);
            }
        }
    }

    public void EndSequence(int length) => _bytes.Add(BytesFor(length));

    /// <summary>Adds the ends of a short range, which may overhang its sequence, to a burst.</summary>
    public unsafe void Prefetch(int sequence, long from, long to, ref PrefetchBurst burst)
    {
        byte* first = Packed.Pointer + _bytes.Start(sequence);
        burst.Add(first + (from / 4));
        burst.Add(first + (to / 4));
    }

    /// <summary>Fills <paramref name="codes"/> with the bases of a sequence from <paramref name="start"/> on.</summary>
    public void Read(int sequence, int start, Span<byte> codes)
    {
        long from = (4 * _bytes.Start(sequence)) + start, to = from + codes.Length;
        if (Checks is { ArePending: true } checks && to > from)
        {
            for (long block = from >> (BlockBits + 2); block <= (to - 1) >> (BlockBits + 2); block++)
                checks.Ensure((int)block);
        }
        TwoBit.Unpack(Packed.Slice(from / 4, (int)(((to + 3) / 4) - (from / 4))), (int)(from & 3), codes);

        int run = CollectionsMarshal.AsSpan(_ambiguousEnds).BinarySearch(from);
        for (run = run < 0 ? ~run : run + 1; run < _ambiguousStarts.Count && _ambiguousStarts[run] < to; run++)
            codes[(int)(Math.Max(from, _ambiguousStarts[run]) - from)..(int)(Math.Min(to, _ambiguousEnds[run]) - from)]
                .Fill(Bases.Ambiguous);
    }

    public void Dispose() => _packed.Dispose();
}
