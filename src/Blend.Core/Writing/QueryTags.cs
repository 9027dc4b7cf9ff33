using Blend.Platform;
using Blend.Sam;
using Blend.Sequences;

namespace Blend.Writing;

/// <summary>The tags that a record takes over from its query, rather than from its hit. One instance serves one thread.</summary>
internal sealed class QueryTags(OutputOptions options)
{
    private readonly TextBuffer _formatted = new(), _freeText = new();
    private readonly ModificationClipper _modifications = new();
    private readonly List<int> _namesInRecord = [];

    /// <summary>Appends them, each after a tab. Whatever the query's comment holds, the record stays valid SAM.</summary>
    /// <param name="record">The query.</param>
    /// <param name="hasWholeSequence">Whether the record's SEQ is the whole query.</param>
    /// <param name="text">The record so far, after any earlier ones. It tells the strand, the clips and the tags that are taken.</param>
    public void WriteSam(in SequenceRecord record, bool hasWholeSequence, TextBuffer text)
    {
        if (record.Comment.IsEmpty || !(options.Comments || record.Comment[0] == BamTags.Mark))
            return;

        var line = new SamLine(text.Written[(text.Written.LastIndexOf((byte)'\n') + 1)..]);
        _formatted.Clear();
        if (record.Comment is [BamTags.Mark, .. var binary])
            BamTags.Format(binary, _formatted, withoutPositions: !hasWholeSequence && line.Bases.IsEmpty);
        else
            FormatComment(record.Comment);
        WriteFormatted(line, record.Bases, hasWholeSequence, text);
    }

    /// <summary>PAF has no grammar for what follows its columns, so a comment is copied as it is.</summary>
    public void WritePaf(ReadOnlySpan<byte> comment, TextBuffer text)
    {
        if (!options.Comments || comment.IsEmpty)
            return;
        if (comment[0] == BamTags.Mark)
            BamTags.Format(comment[1..], text);
        else
            text.Append('\t').AppendEscaped(comment, SamText.LineBytes);
    }

    /// <summary>Keeps the fields that are tags, and gathers the others in one CO tag.</summary>
    private void FormatComment(ReadOnlySpan<byte> comment)
    {
        _freeText.Clear();
        while (!comment.IsEmpty)
        {
            ReadOnlySpan<byte> field = SamText.Cut(ref comment);
            if (field.StartsWith("CO:Z:"u8))
                AddFreeText(field[SamText.TagPrefixLength..]);
            else if (!field.StartsWith("CO:"u8) && SamText.IsTag(field))
                _formatted.Append('\t').AppendEscaped(field, SamText.Printable);
            else
                AddFreeText(field);
        }
        _formatted.Append(_freeText.Written);
    }

    private void AddFreeText(ReadOnlySpan<byte> words)
    {
        if (!words.IsEmpty)
            _freeText.Append(_freeText.Length == 0 ? "\tCO:Z:"u8 : " "u8).AppendEscaped(words, SamText.Printable);
    }

    private void WriteFormatted(in SamLine line, ReadOnlySpan<byte> read, bool isWhole, TextBuffer text)
    {
        _namesInRecord.Clear();
        for (ReadOnlySpan<byte> tags = line.Tags; !tags.IsEmpty;)
            Claim(SamText.Cut(ref tags));

        // The part of the read that SEQ holds, on the strand that was sequenced.
        bool isReverse = (line.Bits & SamBits.Reverse) != 0;
        int length = line.Bases.Length, clip = isWhole ? 0 : line.LeadingHardClip;
        int from = isReverse ? read.Length - clip - length : clip;
        isWhole |= length == read.Length;

        bool hasModifications = false;
        for (ReadOnlySpan<byte> rest = _formatted.Written.TrimStart((byte)'\t'); !rest.IsEmpty;)
        {
            ReadOnlySpan<byte> tag = SamText.Cut(ref rest);
            TagRole role = TagRoles.Of(tag, tag[3]);
            if (role == TagRole.Alignment || (role == TagRole.WholeReadArray && !isWhole) || !Claim(tag))
                continue;
            if (role == TagRole.Modification && !isWhole)
                hasModifications = true;
            else if (role is not (TagRole.PerBaseText or TagRole.PerBaseCalls) || tag.Length - SamText.TagPrefixLength != read.Length)
                text.Append('\t').Append(tag);
            else if (length > 0)
                WritePerBase(role, tag, from, length, isReverse, text);
        }
        if (hasModifications && length > 0)
            _modifications.Write(_formatted.Written, read, from, from + length, text);
    }

    private static void WritePerBase(TagRole role, ReadOnlySpan<byte> tag, int from, int length, bool isReverse, TextBuffer text)
    {
        ReadOnlySpan<byte> value = tag.Slice(SamText.TagPrefixLength + from, length);
        text.Append('\t').Append(tag[..SamText.TagPrefixLength]);
        if (isReverse)
            TagRoles.AppendReversed(role, value, text);
        else
            text.Append(value);
    }

    /// <summary>False if the record has a tag of this name already, which SAM allows only once.</summary>
    private bool Claim(ReadOnlySpan<byte> tag)
    {
        int name = (tag[0] << 8) | tag[1];
        if (_namesInRecord.Contains(name))
            return false;
        _namesInRecord.Add(name);
        return true;
    }
}
