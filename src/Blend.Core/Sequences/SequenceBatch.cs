using Blend.Platform;

namespace Blend.Sequences;

/// <summary>A reusable run of records. Their bytes lie end to end in one native buffer, unless they are borrowed.</summary>
internal sealed class SequenceBatch : IDisposable
{
    private const int NoLender = -1;

    // Borrowed records lie in another core's cache. Their names are fetched this many records ahead, and their entries twice as far.
    private const int Prefetched = 8;

    private readonly NativeBuffer<byte> _bytes = new(1 << 12);
    private readonly NativeBuffer<Entry> _entries = new(16);
    private readonly List<SharedBatch> _lenders = [];
    private long _ownEnd, _draftEnd;

    public int Count { get; private set; }

    public long BaseCount { get; private set; }

    /// <summary>The size of all names, comments, bases and qualities.</summary>
    public long ByteCount { get; private set; }

    public int LongestName { get; private set; }

    public SequenceRecord this[int i]
    {
        get
        {
            ref Entry entry = ref EntryOf(i);
            NativeBuffer<byte> bytes = BytesOf(entry);
            long comment = entry.Start + entry.NameLength;
            long bases = comment + entry.CommentLength;
            return new SequenceRecord(
                bytes.Slice(entry.Start, entry.NameLength),
                bytes.Slice(comment, entry.CommentLength),
                bytes.Slice(bases, entry.Length),
                bytes.Slice(bases + entry.Length, entry.QualityCount));
        }
    }

    /// <summary>Quicker than asking the whole record.</summary>
    public ReadOnlySpan<byte> NameOf(int i)
    {
        ref Entry entry = ref EntryOf(i);
        return BytesOf(entry).Slice(entry.Start, entry.NameLength);
    }

    public void Clear()
    {
        (Count, BaseCount, ByteCount, LongestName, _ownEnd) = (0, 0, 0, 0, 0);
        _lenders.ForEach(lender => lender.Release());
        _lenders.Clear();
    }

    /// <summary>Appends one of the records that another batch has of its own, and holds that batch until this one is cleared.</summary>
    public void Borrow(SharedBatch lender, int record)
    {
        // Two files of mates lend in turn.
        int number = _lenders.Count - 1;
        if (number < 0 || (_lenders[number] != lender && (--number < 0 || _lenders[number] != lender)))
        {
            number = _lenders.Count;
            _lenders.Add(lender.Hold());
        }
        SequenceBatch records = lender.Records;
        if (record + (2 * Prefetched) < records.Count)
        {
            Simd.Prefetch(in records._entries[record + (2 * Prefetched)]);
            ref Entry ahead = ref records._entries[record + Prefetched];
            Simd.Prefetch(in records._bytes[ahead.Start]);
            Simd.Prefetch(in records._bytes[ahead.Start + ahead.NameLength - 1]);
        }
        Append(records._entries[record], number);
    }

    /// <summary>Copies in a record from outside this batch. Its bases must be letters, of either case.</summary>
    public void Add(
        ReadOnlySpan<byte> name, ReadOnlySpan<byte> bases, ReadOnlySpan<byte> qualities = default,
        ReadOnlySpan<byte> comment = default)
    {
        if (!qualities.IsEmpty && qualities.Length != bases.Length)
            throw new ArgumentException("There must be one quality for each base, or none.", nameof(qualities));
        BeginDraft(name, comment);
        if (AppendLetters(bases, out _) != bases.Length)
            throw new ArgumentException("Bases must be letters.", nameof(bases));
        AppendQualities(qualities);
        CommitDraft(name.Length, comment.Length, bases.Length, !qualities.IsEmpty);
    }

    /// <summary>
    /// Starts a record that is built in place, piece by piece, so that a chromosome is never held twice. A draft that is
    /// not committed leaves no trace.
    /// </summary>
    public void BeginDraft(ReadOnlySpan<byte> name, ReadOnlySpan<byte> comment)
    {
        _draftEnd = _ownEnd;
        Append(name);
        Append(comment);
    }

    /// <summary>Appends to the draft what <see cref="SequenceLetters.Copy"/> takes, and returns the number of bases.</summary>
    public int AppendLetters(ReadOnlySpan<byte> text, out int consumed)
    {
        int written = SequenceLetters.Copy(text, Room(text.Length), out consumed);
        _draftEnd += written;
        return written;
    }

    public void AppendQualities(ReadOnlySpan<byte> qualities) => Append(qualities);

    /// <summary>Leaves room in the draft for bases, and returns its place.</summary>
    public long LeaveGap(int count)
    {
        _bytes.Reserve(_draftEnd += count);
        return _draftEnd - count;
    }

    /// <summary>Threads may fill gaps at once, while nothing is appended. The bases must be as a record shows them.</summary>
    public void FillGap(long place, ReadOnlySpan<byte> bases) => bases.CopyTo(_bytes.Slice(place, bases.Length));

    public void CommitDraft(int nameLength, int commentLength, int length, bool hasQualities)
    {
        Append(new Entry(_ownEnd, nameLength, commentLength, length, hasQualities ? length : 0), NoLender);
        _ownEnd = _draftEnd;
    }

    public void Dispose()
    {
        Clear();
        _bytes.Dispose();
        _entries.Dispose();
    }

    private ref Entry EntryOf(int i)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)i, (uint)Count, nameof(i));
        return ref _entries[i];
    }

    private NativeBuffer<byte> BytesOf(in Entry entry) => entry.Lender == NoLender ? _bytes : _lenders[entry.Lender].Records._bytes;

    private void Append(in Entry entry, int lender)
    {
        _entries.Reserve(Count + 1L);
        _entries[Count] = entry;
        _entries[Count].Lender = lender;
        LongestName = Math.Max(LongestName, entry.NameLength);
        Count = checked(Count + 1);
        BaseCount += entry.Length;
        ByteCount += (long)entry.NameLength + entry.CommentLength + entry.Length + entry.QualityCount;
    }

    private void Append(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(Room(bytes.Length));
        _draftEnd += bytes.Length;
    }

    private Span<byte> Room(int count)
    {
        _bytes.Reserve(_draftEnd + count);
        return _bytes.Slice(_draftEnd, count);
    }

    private record struct Entry(long Start, int NameLength, int CommentLength, int Length, int QualityCount, int Lender = NoLender);
}
