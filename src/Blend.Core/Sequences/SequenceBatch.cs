using Blend.Platform;

namespace Blend.Sequences;

/// <summary>A reusable run of records, whose bytes lie end to end in one native buffer.</summary>
internal sealed class SequenceBatch : IDisposable
{
    private readonly NativeBuffer<byte> _bytes = new(1 << 12);
    private readonly NativeBuffer<Entry> _entries = new(16);
    private long _draftEnd;

    public int Count { get; private set; }

    public long BaseCount { get; private set; }

    /// <summary>The size of all names, comments, bases and qualities.</summary>
    public long ByteCount { get; private set; }

    public SequenceRecord this[int i]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)i, (uint)Count, nameof(i));
            Entry entry = _entries[i];
            long comment = entry.Start + entry.NameLength;
            long bases = comment + entry.CommentLength;
            return new SequenceRecord(
                _bytes.Slice(entry.Start, entry.NameLength),
                _bytes.Slice(comment, entry.CommentLength),
                _bytes.Slice(bases, entry.Length),
                _bytes.Slice(bases + entry.Length, entry.HasQualities ? entry.Length : 0));
        }
    }

    public void Clear() => (Count, BaseCount, ByteCount) = (0, 0, 0);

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
        _draftEnd = ByteCount;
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

    public void CommitDraft(int nameLength, int commentLength, int length, bool hasQualities)
    {
        _entries.Reserve(Count + 1L);
        _entries[Count] = new Entry(ByteCount, nameLength, commentLength, length, hasQualities);
        Count = checked(Count + 1);
        BaseCount += length;
        ByteCount = _draftEnd;
    }

    public void Dispose()
    {
        Clear();
        _bytes.Dispose();
        _entries.Dispose();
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

    private readonly record struct Entry(long Start, int NameLength, int CommentLength, int Length, bool HasQualities);
}
