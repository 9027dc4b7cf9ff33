using System.Buffers.Binary;
using System.Numerics;
using Blend.Platform;
using Blend.Sam;
using Blend.Sequences;

namespace Blend.Reading;

/// <summary>Which of a BAM record's tags a reader passes on, among those that outlast its alignment.</summary>
internal enum KeptTags
{
    None,
    All,

    /// <summary>For when the output's header had to be written before this input's could be read.</summary>
    AllButReadGroup,
}

/// <summary>Turns BAM's primary records back into the reads as they were sequenced.</summary>
internal sealed class BamParser(TextCursor input, InputReport report, Action<ReadOnlySpan<byte>, long>? takeTarget = null)
{
    private const byte HighestQuality = '~' - '!';
    private const string Truncated = "the BAM record is truncated";

    private readonly TextBuffer _name = new(), _tags = new();
    private Stored _current = new(), _next = new();
    private Scratch<byte> _letters, _reversed;
    private long _recordsRead;
    private bool _hasNext, _nextIsInOrder;

    public BamHeader Header { get; } = new(input, report, takeTarget);

    /// <summary>Appends the next read to <paramref name="batch"/>. False at the end of the input.</summary>
    public bool Parse(SequenceBatch batch, bool keepQualities, bool namesForSam, KeptTags kept)
    {
        if (!Advance())
            return false;
        BamRecord record = _current.Record;
        if (record.IsPaired && Header.IsSortedByPosition)
            Warn("the file is sorted by position, so most mates lie apart and cannot be paired; run samtools collate first");
        if (record.Length == 0 && record.IsMapped)
            Warn("the record holds no bases, so the read is taken as empty");

        ReadOnlySpan<byte> name = SafeName(record.Name, namesForSam), comment = Comment(record, kept);
        if (namesForSam && name.ContainsAnyExcept(SamText.QueryNameBytes))
            Warn(SamText.OddNameWarning);
        batch.BeginDraft(name, comment);
        Span<byte> letters = _letters.Take(record.Length);
        record.Unpack(letters);
        if (letters.Contains((byte)'='))
            throw Error("the sequence has '=' for bases that only its reference can tell");
        if (record.IsReverse)
            Bases.ReverseComplementLetters(letters, _reversed.Take(letters.Length));
        batch.AppendLetters(record.IsReverse ? _reversed.Take(letters.Length) : letters, out _);

        bool hasQualities = keepQualities && record.Qualities is [not BamRecord.NoQuality, ..];
        if (hasQualities)
            batch.AppendQualities(QualityText(record, letters));
        batch.CommitDraft(name.Length, comment.Length, record.Length, hasQualities);
        return true;
    }

    /// <summary>In place of <see cref="Parse"/>: the next record as it is stored, primary or not. Empty at the end.</summary>
    public ReadOnlySpan<byte> NextRecord() => ReadPrimary(_current, orOther: true) ? _current.Bytes.Written : [];

    private static bool IsStale(TagRole role, bool isMapped, bool isHardClipped) => role switch
    {
        TagRole.Alignment => true,
        TagRole.AlignerSpecific => isMapped,
        TagRole.WholeReadArray => isHardClipped,
        _ => false,
    };

    private static Span<byte> QualityText(BamRecord record, Span<byte> text)
    {
        ReadOnlySpan<byte> values = record.Qualities;
        int i = 0;
        for (; i + Vector<byte>.Count <= values.Length; i += Vector<byte>.Count)
            (Vector.Min(new Vector<byte>(values[i..]), new Vector<byte>(HighestQuality)) + new Vector<byte>((byte)'!')).CopyTo(text[i..]);
        for (; i < values.Length; i++)
            text[i] = (byte)(Math.Min(values[i], HighestQuality) + '!');
        if (record.IsReverse)
            text.Reverse();
        return text;
    }

    // Only the order of two reads tells later stages which mate is which, so a second mate waits for a first that follows it.
    private bool Advance()
    {
        bool isInOrder = _hasNext && _nextIsInOrder;
        if (_hasNext)
            (_current, _next, _hasNext) = (_next, _current, false);
        else if (!ReadPrimary(_current))
            return false;
        if (isInOrder || !_current.Record.IsSecondMate)
            return true;

        _hasNext = ReadPrimary(_next);
        _nextIsInOrder = _hasNext && _next.Record.IsFirstMate && _next.Record.Name.SequenceEqual(_current.Record.Name);
        if (_nextIsInOrder)
            (_current, _next) = (_next, _current);
        return true;
    }

    private bool ReadPrimary(Stored into, bool orOther = false)
    {
        while (input.Peek() != TextCursor.End)
        {
            into.Number = ++_recordsRead;
            if (!TryRead(sizeof(uint), into))
                throw report.Error(into.Number, [], Truncated);
            uint size = BinaryPrimitives.ReadUInt32LittleEndian(into.Bytes.Written);
            if (size is < BamRecord.FixedLength or > InputLimits.BamRecord)
            {
                throw report.Error(
                    into.Number, [], $"the BAM record is corrupt, or over the limit of {InputLimits.BamRecord >> 30} GB: {size} bytes");
            }
            // The magic is also a possible length, so it is only blamed once the record has failed.
            bool mayBeHeader = into.Bytes.Written.SequenceEqual(BamHeader.Magic), isWhole = TryRead(size, into);
            if (!isWhole || !into.Record.IsSound)
            {
                throw report.Error(into.Number, [], mayBeHeader ? "a second BAM header follows; join BAM files with samtools cat"
                    : isWhole ? "the BAM record is corrupt: its parts do not fit its length"
                    : Truncated);
            }
            if (orOther || into.Record.IsPrimary)
                return true;
        }
        return false;
    }

    private bool TryRead(uint count, Stored into)
    {
        into.Bytes.Clear();
        return input.TryRead(count, into.Bytes);
    }

    private ReadOnlySpan<byte> SafeName(ReadOnlySpan<byte> name, bool forSam)
    {
        if (name.IsEmpty)
            return "*"u8;
        bool escapesMark = forSam && name[0] == '@';
        if (!escapesMark && !name.ContainsAnyExcept(SamText.NameBytes))
            return name;
        Warn(SamText.EscapedNameWarning);
        _name.Clear();
        if (escapesMark)
            SamText.AppendEscape(_name, name[0]);
        return _name.AppendEscaped(escapesMark ? name[1..] : name, SamText.NameBytes).Written;
    }

    private ReadOnlySpan<byte> Comment(BamRecord record, KeptTags kept)
    {
        (bool isHardClipped, long? modifiedLength) = Survey(record);
        if (isHardClipped)
            Warn("the primary record is hard-clipped, so only a part of the read is mapped");
        if (kept == KeptTags.None)
            return [];

        // Without MN, nothing says that whoever clipped the read renumbered its modifications.
        bool modificationsHold = modifiedLength is null ? !isHardClipped : modifiedLength == record.Length;
        _tags.Clear();
        _tags.Append(BamTags.Mark);
        for (ReadOnlySpan<byte> rest = record.Tags; !rest.IsEmpty;)
        {
            ReadOnlySpan<byte> tag = rest[..BamTags.Measure(rest)];
            rest = rest[tag.Length..];
            TagRole role = TagRoles.Of(tag, BamTags.TextType(tag[2]));
            if (role == TagRole.Modification && !modificationsHold)
                Warn("its base modifications were called on a sequence of another length, and are left out");
            else if (kept == KeptTags.AllButReadGroup && tag.StartsWith("RG"u8))
                Warn("read groups are left out, since the header was written before this named pipe could be read; use <(...) or -R");
            else if (role is TagRole.PerBaseText or TagRole.PerBaseCalls && record.IsReverse)
                AppendReversed(role, tag);
            else if (!IsStale(role, record.IsMapped, isHardClipped))
                _tags.Append(tag);
        }
        return _tags.Length > 1 ? _tags.Written : [];
    }

    /// <summary>Checks the tags, and finds what they and the CIGAR say of the read's true length.</summary>
    private (bool IsHardClipped, long? ModifiedLength) Survey(BamRecord record)
    {
        ReadOnlySpan<byte> tags = record.Tags, cigar = record.Cigar;
        long? modifiedLength = null;
        for (int length; !tags.IsEmpty; tags = tags[length..])
        {
            length = BamTags.Measure(tags);
            if (length == 0)
                throw Error($"the BAM record is corrupt: its tag {InputReport.Show(tags[..Math.Min(2, tags.Length)])} is malformed");
            if (tags.StartsWith("MN"u8) && BamTags.TextType(tags[2]) == 'i')
                modifiedLength = BamNumbers.ReadInteger(tags[2], tags[BamTags.PrefixLength..]);
            else if (tags.StartsWith("CGBI"u8))
                cigar = tags[BamTags.ArrayPrefixLength..length];
        }
        return (record.IsMapped && BamRecord.HasHardClip(cigar), modifiedLength);
    }

    private void AppendReversed(TagRole role, ReadOnlySpan<byte> tag)
    {
        TagRoles.AppendReversed(role, tag[BamTags.PrefixLength..^1], _tags.Append(tag[..BamTags.PrefixLength]));
        _tags.Append((byte)0);
    }

    private void Warn(string flaw) => report.WarnOnce(_current.Number, _current.Record.Name, flaw);

    private BlendException Error(string cause) => report.Error(_current.Number, _current.Record.Name, cause);

    /// <summary>A record's bytes, and its number among all records of the file.</summary>
    private sealed class Stored
    {
        public TextBuffer Bytes { get; } = new();

        public long Number { get; set; }

        public BamRecord Record => new(Bytes.Written);
    }
}
