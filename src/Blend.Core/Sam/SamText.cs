using System.Buffers;
using System.Buffers.Text;
using Blend.Platform;

namespace Blend.Sam;

/// <summary>What SAM allows in a tag, and how other bytes are made harmless: as a percent sign and two hexadecimal digits.</summary>
internal static class SamText
{
    /// <summary>The length of <c>XX:T:</c>.</summary>
    public const int TagPrefixLength = 5;

    public const string EscapedNameWarning = "the name would break a record, so a character in it is written as %XX";

    public const string OddNameWarning =
        "SAM forbids @ and non-ASCII characters in a name; it is written unchanged, but some tools will refuse it";

    private static readonly SearchValues<byte> HexDigits = SearchValues.Create("0123456789ABCDEF"u8);
    private static readonly SearchValues<byte> NumberLetters = SearchValues.Create("0123456789+-.eE"u8);

    /// <summary>The bytes that a string tag may hold.</summary>
    public static SearchValues<byte> Printable { get; } = AllBytes(value => value is >= ' ' and <= '~');

    /// <summary>The bytes that can stand in a name without ending it.</summary>
    public static SearchValues<byte> NameBytes { get; } = AllBytes(value => value > ' ');

    /// <summary>The bytes that SAM allows in the name of a query.</summary>
    public static SearchValues<byte> QueryNameBytes { get; } = AllBytes(value => value is > ' ' and <= '~' and not '@');

    /// <summary>The bytes that can stand in tab-separated text without ending its line.</summary>
    public static SearchValues<byte> LineBytes { get; } = AllBytes(value => value is >= ' ' or '\t');

    public static TextBuffer AppendEscaped(this TextBuffer text, ReadOnlySpan<byte> value, SearchValues<byte> allowed)
    {
        for (int at; (at = value.IndexOfAnyExcept(allowed)) >= 0; value = value[(at + 1)..])
            AppendEscape(text.Append(value[..at]), value[at]);
        return text.Append(value);
    }

    public static void AppendEscape(TextBuffer text, byte value) =>
        text.Append('%').Append("0123456789ABCDEF"u8[value >> 4]).Append("0123456789ABCDEF"u8[value & 15]);

    /// <summary>Takes the text before the next <paramref name="separator"/>, or all of it, off the front.</summary>
    public static ReadOnlySpan<byte> Cut(scoped ref ReadOnlySpan<byte> rest, char separator = '\t')
    {
        int end = rest.IndexOf((byte)separator);
        ReadOnlySpan<byte> first = end < 0 ? rest : rest[..end];
        rest = end < 0 ? [] : rest[(end + 1)..];
        return first;
    }

    public static bool IsTagName(byte first, byte second) => char.IsAsciiLetter((char)first) && char.IsAsciiLetterOrDigit((char)second);

    public static bool IsHex(ReadOnlySpan<byte> value) => value.Length % 2 == 0 && !value.ContainsAnyExcept(HexDigits);

    /// <summary>Whether a field is a tag that BAM can hold. A string may still need its bytes escaped.</summary>
    public static bool IsTag(ReadOnlySpan<byte> field)
    {
        if (field is not [byte first, byte second, (byte)':', byte type, (byte)':', .. var value] || !IsTagName(first, second))
            return false;
        return (char)type switch
        {
            'Z' => true,
            'A' => value is [> (byte)' ' and <= (byte)'~'],
            'H' => IsHex(value),
            'i' => TryParse(value, out long number) && number is >= int.MinValue and <= uint.MaxValue,
            'f' => IsFloat(value),
            'B' => IsArray(value),
            _ => false,
        };
    }

    /// <summary>Reads a whole number that fills <paramref name="text"/>.</summary>
    public static bool TryParse(ReadOnlySpan<byte> text, out long number) =>
        Utf8Parser.TryParse(text, out number, out int consumed) && consumed == text.Length;

    /// <summary>Takes a comma and a whole number off the front of a list.</summary>
    public static bool TryCutNumber(scoped ref ReadOnlySpan<byte> list, out long number)
    {
        number = 0;
        if (list is not [(byte)',', .. var digits] || !Utf8Parser.TryParse(digits, out number, out int consumed))
            return false;
        list = digits[consumed..];
        return true;
    }

    private static bool IsFloat(ReadOnlySpan<byte> value) => value is [.., >= (byte)'0' and <= (byte)'9']
        && !value.ContainsAnyExcept(NumberLetters) && Utf8Parser.TryParse(value, out float _, out int consumed) && consumed == value.Length;

    private static bool IsArray(ReadOnlySpan<byte> value)
    {
        if (value is not [byte type, .. var list] || BamNumbers.Size(type) == 0 || list is [not (byte)',', ..] or [.., (byte)','])
            return false;
        if (type == 'f')
        {
            for (Cut(ref list, ','); !list.IsEmpty;)
            {
                if (!IsFloat(Cut(ref list, ',')))
                    return false;
            }
            return true;
        }
        while (!list.IsEmpty)
        {
            if (!TryCutNumber(ref list, out long number) || !BamNumbers.Fits(type, number))
                return false;
        }
        return true;
    }

    private static SearchValues<byte> AllBytes(Func<int, bool> where) =>
        SearchValues.Create([.. Enumerable.Range(0, 256).Where(where).Select(value => (byte)value)]);
}
