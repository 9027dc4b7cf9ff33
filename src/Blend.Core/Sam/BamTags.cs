using System.Buffers.Binary;
using System.Buffers.Text;
using System.Globalization;
using Blend.Platform;

namespace Blend.Sam;

/// <summary>Tags between their binary form in BAM and their text in SAM.</summary>
/// <remarks>
/// A BAM query's tags stay binary until a worker writes them, because formatting them would hold up the one thread that reads.
/// They travel as the query's comment, after a <see cref="Mark"/>.
/// </remarks>
internal static class BamTags
{
    /// <summary>Starts a comment that holds binary tags. No text comment has a line break.</summary>
    public const byte Mark = (byte)'\n';

    /// <summary>The length of a binary tag's name and type.</summary>
    public const int PrefixLength = 3;

    /// <summary>The length of all that precedes the elements of an array.</summary>
    public const int ArrayPrefixLength = PrefixLength + 1 + sizeof(int);

    /// <summary>The length of the first binary tag, or 0 if it is malformed or cut short.</summary>
    public static int Measure(ReadOnlySpan<byte> tags)
    {
        if (tags is not [byte first, byte second, byte type, .. var value] || value.IsEmpty || !SamText.IsTagName(first, second))
            return 0;
        long length = (char)type switch
        {
            'A' => value[0] is > (byte)' ' and <= (byte)'~' ? 1 : 0,
            'Z' => value.IndexOf((byte)0) + 1,
            'H' => value.IndexOf((byte)0) is >= 0 and int end && SamText.IsHex(value[..end]) ? end + 1 : 0,
            'B' when tags.Length >= ArrayPrefixLength && BamNumbers.Size(value[0]) is > 0 and int size =>
                ArrayPrefixLength - PrefixLength + ((long)size * BinaryPrimitives.ReadUInt32LittleEndian(value[1..])),
            _ => BamNumbers.Size(type),
        };
        return length > 0 && length <= value.Length ? PrefixLength + (int)length : 0;
    }

    /// <summary>The type that SAM shows for a binary one.</summary>
    public static byte TextType(byte type) => type != 'f' && BamNumbers.Size(type) > 0 ? (byte)'i' : type;

    /// <summary>Appends binary tags that <see cref="Measure"/> has accepted as text, each after a tab.</summary>
    /// <param name="tags">The tags.</param>
    /// <param name="text">Where they go.</param>
    /// <param name="withoutPositions">Skips the tags of values along the read, which are most of the work.</param>
    public static void Format(ReadOnlySpan<byte> tags, TextBuffer text, bool withoutPositions = false)
    {
        for (int length; (length = Measure(tags)) > 0; tags = tags[length..])
        {
            byte type = tags[2];
            if (withoutPositions && TagRoles.Of(tags, TextType(type)) is TagRole.Modification or TagRole.WholeReadArray)
                continue;
            ReadOnlySpan<byte> value = tags[PrefixLength..length];
            text.Append('\t').Append(tags[..2]).Append(':').Append(TextType(type)).Append(':');
            if (type is (byte)'Z' or (byte)'H')
                text.AppendEscaped(value[..^1], SamText.Printable);
            else if (type == 'A')
                text.Append(value);
            else if (type == 'B')
                FormatArray(value[0], tags[ArrayPrefixLength..length], text);
            else
                FormatNumber(type, value, text);
        }
    }

    /// <summary>Appends the binary form of one sound text tag.</summary>
    public static void Encode(ReadOnlySpan<byte> tag, TextBuffer bytes)
    {
        byte type = tag[3];
        ReadOnlySpan<byte> value = tag[SamText.TagPrefixLength..];
        bytes.Append(tag[..2]);
        if (type == 'i' && SamText.TryParse(value, out long number))
        {
            type = BamNumbers.SmallestType(number);
            bytes.Append(type).AppendBinary(number, BamNumbers.Size(type));
        }
        else if (type == 'f')
            EncodeFloat(value, bytes.Append(type));
        else if (type == 'B')
            EncodeArray(value[0], value[1..], bytes.Append(type));
        else if (type == 'A')
            bytes.Append(type).Append(value);
        else
            bytes.Append(type).Append(value).Append((byte)0);
    }

    private static void FormatArray(byte type, ReadOnlySpan<byte> values, TextBuffer text)
    {
        text.Append(type);
        for (int at = 0, size = BamNumbers.Size(type); at < values.Length; at += size)
            FormatNumber(type, values[at..], text.Append(','));
    }

    private static void FormatNumber(byte type, ReadOnlySpan<byte> value, TextBuffer text)
    {
        if (type == 'f')
            FormatFloat(BinaryPrimitives.ReadSingleLittleEndian(value), text);
        else
            text.Append(BamNumbers.ReadInteger(type, value));
    }

    // The fewest digits that read back as the same float. SAM has no spelling for what is not finite, so those are samtools'.
    private static void FormatFloat(float value, TextBuffer text)
    {
        Span<byte> digits = stackalloc byte[32];
        if (float.IsFinite(value) && value.TryFormat(digits, out int length, "g", CultureInfo.InvariantCulture))
            text.Append(digits[..length]);
        else
            text.Append(float.IsNaN(value) ? "nan"u8 : value > 0 ? "inf"u8 : "-inf"u8);
    }

    private static void EncodeArray(byte type, ReadOnlySpan<byte> list, TextBuffer bytes)
    {
        bytes.Append(type).AppendBinary(list.Count((byte)','));
        if (type == 'f')
        {
            for (SamText.Cut(ref list, ','); !list.IsEmpty;)
                EncodeFloat(SamText.Cut(ref list, ','), bytes);
        }
        for (int size = BamNumbers.Size(type); SamText.TryCutNumber(ref list, out long number);)
            bytes.AppendBinary(number, size);
    }

    private static void EncodeFloat(ReadOnlySpan<byte> text, TextBuffer bytes)
    {
        if (!Utf8Parser.TryParse(text, out float value, out _))
            value = !text.EndsWith("inf"u8) ? float.NaN : text[0] == '-' ? float.NegativeInfinity : float.PositiveInfinity;
        BinaryPrimitives.WriteSingleLittleEndian(bytes.Extend(sizeof(float)), value);
    }
}
