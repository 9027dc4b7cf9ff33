namespace Blend.Formats;

/// <summary>The tags that a record takes over from its query, rather than from its hit.</summary>
internal sealed class QueryTags(OutputOptions options)
{
    /// <summary>Appends them, each after a tab.</summary>
    /// <param name="record">The query.</param>
    /// <param name="hasWholeSequence">Whether the record's SEQ is the whole query.</param>
    /// <param name="text">The record so far.</param>
    public void WriteSam(in SequenceRecord record, bool hasWholeSequence, TextBuffer text)
    {
        if (options.ReadGroup is { } group)
            text.Append("\tRG:Z:"u8).Append(group.Id);
        if (hasWholeSequence || !record.Comment.StartsWith("MM:"u8))
            WritePaf(record.Comment, text);
    }

    public void WritePaf(ReadOnlySpan<byte> comment, TextBuffer text)
    {
        if (options.Comments && !comment.IsEmpty)
            text.Append('\t').Append(comment);
    }
}
