using Blend.Sam;
using Blend.Sequences;

namespace Blend.Reading;

/// <summary>
/// A shortcut for short reads, whose cost lies in steps per record rather than per base. It takes only sound four-line
/// records that are wholly at hand, and leaves every other layout and every error to <see cref="RecordParser"/>.
/// </summary>
internal static class ShortFastq
{
    /// <summary>Up to this many bases the shortcut saves more than its failed attempts cost.</summary>
    public const int LongestRead = 1000;

    private const int LongestRecord = 4096;

    /// <summary>Appends the record at the start of <paramref name="text"/>.</summary>
    /// <returns>The position of the record's last line feed, or 0 if nothing was appended.</returns>
    public static int TryParse(ReadOnlySpan<byte> text, SequenceBatch batch, bool keepQualities, out ReadOnlySpan<byte> name)
    {
        name = [];
        if (!text.StartsWith((byte)'@'))
            return 0;
        text = text[..Math.Min(text.Length, LongestRecord)];

        ReadOnlySpan<byte> rest = text[1..], comment = [];
        int nameEnd = rest.IndexOfAnyExcept(SamText.QueryNameBytes), headerEnd = nameEnd;
        if (nameEnd <= 0)
            return 0;
        if (rest[nameEnd] is (byte)' ' or (byte)'\t')
        {
            headerEnd += Math.Max(0, rest[nameEnd..].IndexOfAny((byte)'\n', (byte)'\r'));
            comment = rest[nameEnd..headerEnd].Trim(RecordParser.Blanks);
        }
        if (rest[headerEnd] != '\n')
            return 0;
        name = rest[..nameEnd];
        rest = rest[(headerEnd + 1)..];

        batch.BeginDraft(name, comment);
        int length = batch.AppendLetters(rest, out int consumed);
        rest = rest[consumed..];
        if (!rest.StartsWith("\n+\n"u8))
            return 0;
        rest = rest[3..];

        if (rest.Length <= length || rest[length] != '\n' || rest[..length].ContainsAnyExceptInRange((byte)'!', (byte)'~'))
            return 0;
        if (keepQualities)
            batch.AppendQualities(rest[..length]);
        batch.CommitDraft(name.Length, comment.Length, length, keepQualities);
        return text.Length - rest.Length + length;
    }
}
