using System.Text;
using Blend.Files;

namespace Blend.Reading;

/// <summary>UTF-16 or UTF-32 text as UTF-8. Windows PowerShell writes UTF-16 whenever output is redirected.</summary>
/// <param name="source">The text, which this owns.</param>
/// <param name="first">The chunk that was already taken from it.</param>
/// <param name="encoding">What <see cref="EncodingOf"/> gave for that chunk.</param>
/// <param name="displayName">What messages call the input.</param>
internal sealed class WideTextSource(IChunkSource source, ArraySegment<byte> first, Encoding encoding, string displayName) : IChunkSource
{
    private const int ChunkLetters = 32 << 10;

    private readonly Decoder _decoder = encoding.GetDecoder();
    private readonly char[] _letters = new char[ChunkLetters];
    private readonly byte[] _bytes = new byte[Encoding.UTF8.GetMaxByteCount(ChunkLetters)];
    private ArraySegment<byte> _rest = first;

    /// <summary>The encoding that a byte-order mark or a first header shows, or null if it is not a wide one.</summary>
    public static Encoding? EncodingOf(ReadOnlySpan<byte> start) => start switch
    {
        [0xFF, 0xFE, 0, 0, ..] => new UTF32Encoding(bigEndian: false, byteOrderMark: false, throwOnInvalidCharacters: true),
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false, throwOnInvalidCharacters: true),
        [0xFF, 0xFE, ..] => Utf16(bigEndian: false),
        [0xFE, 0xFF, ..] => Utf16(bigEndian: true),
        [byte mark, 0, not 0, 0, ..] when MayStartText(mark) => Utf16(bigEndian: false),
        [0, byte mark, 0, not 0, ..] when MayStartText(mark) => Utf16(bigEndian: true),
        _ => null,
    };

    public ArraySegment<byte> NextChunk()
    {
        while (true)
        {
            if (_rest.Count == 0)
                _rest = source.NextChunk();
            bool ended = _rest.Count == 0;
            int count = Decode(ended);
            // The decoder never parts a surrogate pair, so each chunk can be encoded alone.
            if (count > 0 || ended)
                return new ArraySegment<byte>(_bytes, 0, Encoding.UTF8.GetBytes(_letters.AsSpan(0, count), _bytes));
        }
    }

    public void Dispose() => source.Dispose();

    private static bool MayStartText(byte value) => ">@\r\n"u8.Contains(value);

    private static UnicodeEncoding Utf16(bool bigEndian) => new(bigEndian, byteOrderMark: false, throwOnInvalidBytes: true);

    private int Decode(bool ended)
    {
        try
        {
            _decoder.Convert(_rest, _letters, flush: ended, out int consumed, out int count, out _);
            _rest = _rest[consumed..];
            return count;
        }
        catch (DecoderFallbackException fault)
        {
            string name = encoding is UTF32Encoding ? "UTF-32" : "UTF-16";
            string cause = ended ? "is truncated inside a character" : "has an invalid character";
            throw new BlendException($"{displayName}: the {name} text {cause}", fault);
        }
    }
}
