using System.IO.Compression;
using Blend.Sequences;
using ZstdSharp;

namespace Blend.Signal.Formats;

/// <summary>Undoes zlib and zstd into one buffer, which grows by what the data yields and never by what it claims.</summary>
internal sealed class Decompression
{
    [ThreadStatic]
    private static Decompressor? _zstd;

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

    private static unsafe bool TryZlib(ReadOnlySpan<byte> bytes, Span<byte> room, out int length)
    {
        try
        {
            fixed (byte* start = bytes)
            {
                using var zlib = new ZLibStream(new UnmanagedMemoryStream(start, bytes.Length), CompressionMode.Decompress);
                length = zlib.ReadAtLeast(room, room.Length, throwOnEndOfStream: false);
                return length < room.Length;
            }
        }
        catch (InvalidDataException)
        {
            throw new Damage("the zlib data is corrupt");
        }
    }

    private static bool TryZstd(ReadOnlySpan<byte> bytes, Span<byte> room, out int length)
    {
        try
        {
            return (_zstd ??= new Decompressor()).TryUnwrap(bytes, room, out length);
        }
        catch (ZstdException)
        {
            throw new Damage("the zstd data is corrupt");
        }
    }
}
