using Blend.Compression;
using Blend.Platform;
using ZstdSharp;

namespace Blend.Signal.Formats;

/// <summary>Undoes zlib and zstd into one buffer, which grows by what the data yields and never by what it claims.</summary>
internal sealed class Decompression
{
    // One for each thread, so that a decoder has nothing to dispose of.
    [ThreadStatic]
    private static Decompressor? _zstd;

    private readonly ZlibInflater _zlib = new();
    private Scratch<byte> _room;
    private int _capacity = 1 << 16;

    /// <summary>The result is valid until the next call. Bytes under neither codec come back as they are.</summary>
    public ReadOnlySpan<byte> Undo(SignalCodec codec, ReadOnlySpan<byte> bytes)
    {
        if ((codec & (SignalCodec.Zlib | SignalCodec.Zstd)) == 0)
            return bytes;
        _capacity = (int)Math.Clamp(2L * bytes.Length, _capacity, SignalBatch.MaxReadBytes);
        while (true)
        {
            Span<byte> room = _room.Take(_capacity);
            if ((codec & SignalCodec.Zlib) != 0 ? TryZlib(bytes, room, out int length) : TryZstd(bytes, room, out length))
                return room[..length];
            _capacity = _capacity < SignalBatch.MaxReadBytes ? Math.Min(2 * _capacity, SignalBatch.MaxReadBytes) : throw Damage.TooLong();
        }
    }

    private bool TryZlib(ReadOnlySpan<byte> bytes, Span<byte> room, out int length)
    {
        try
        {
            return _zlib.TryInflate(bytes, room, out length);
        }
        catch (InvalidDataException fault)
        {
            throw new Damage(fault.Message);
        }
    }

    private static Damage CorruptZstd() => new("the zstd data is corrupt");

    private static bool TryZstd(ReadOnlySpan<byte> bytes, Span<byte> room, out int length)
    {
        try
        {
            bool fits = (_zstd ??= new Decompressor()).TryUnwrap(bytes, room, out length);

            // Some damage also shows as a lack of room, which no amount would cure.
            return fits || Decompressor.GetDecompressedSize(bytes) > (ulong)room.Length ? fits : throw CorruptZstd();
        }
        catch (ZstdException)
        {
            throw CorruptZstd();
        }
    }
}
