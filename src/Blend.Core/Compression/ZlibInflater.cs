using System.Buffers.Binary;
using Blend.Compression.Deflate;

namespace Blend.Compression;

/// <summary>Inflates a whole zlib stream (RFC 1950) from one buffer to another.</summary>
/// <remarks>ZLibStream cannot be reused, so it would allocate for every read, and it takes a truncated stream for a whole one.</remarks>
internal sealed class ZlibInflater
{
    private const int HeaderLength = 2, DeflateMethod = 8, HasDictionary = 0x20;

    private readonly Inflater _inflater = new();

    /// <summary>Returns false if the output does not fit.</summary>
    public bool TryInflate(ReadOnlySpan<byte> input, Span<byte> output, out int length)
    {
        if (input.Length < HeaderLength || (input[0] & 0x8F) != DeflateMethod || (input[1] & HasDictionary) != 0
            || BinaryPrimitives.ReadUInt16BigEndian(input) % 31 != 0)
            throw Corrupt();

        length = 0;
        _inflater.StartAt(8 * HeaderLength);
        InflateStop stop = _inflater.InflateAll(input, output, ref length);
        if (stop == InflateStop.NeedsRoom)
            return false;
        if (stop != InflateStop.Done || !BinaryPrimitives.TryReadUInt32BigEndian(input[(int)(_inflater.Position >> 3)..], out uint sum)
            || sum != Adler32.Of(output[..length]))
            throw Corrupt();
        return true;
    }

    private static InvalidDataException Corrupt() => new("the zlib data is corrupt");
}
