using System.Buffers;
using Blend.Files;
using ZstdSharp;
using ZstdSharp.Unsafe;

namespace Blend.Compression;

/// <summary>Decompresses zstd frames to the end of their input, which must come where a frame ends.</summary>
internal sealed class ZstdDecoder : IDisposable
{
    // Genomes are often packed with --long=31, which the library refuses unless told otherwise.
    private const int LargestWindowBits = 31;

    private readonly Decompressor _decompressor = new();
    private readonly InputBuffer _input;
    private bool _atFrameEnd;

    public ZstdDecoder(InputBuffer input)
    {
        _input = input;
        _decompressor.SetParameter(ZSTD_dParameter.ZSTD_d_windowLogMax, LargestWindowBits);
    }

    /// <summary>True for a frame, and for the skippable frame with which pzstd starts.</summary>
    public static bool Recognises(ReadOnlySpan<byte> start) =>
        start is [0x28, 0xB5, 0x2F, 0xFD, ..] or [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, ..];

    /// <summary>Decompresses some bytes, or returns 0 at a sound end.</summary>
    public int Read(Span<byte> destination)
    {
        while (true)
        {
            ReadOnlySpan<byte> ahead = _input.Peek(1);
            if (ahead.IsEmpty && _atFrameEnd)
                return 0;
            OperationStatus status = _decompressor.UnwrapStream(ahead, destination, out int consumed, out int written);
            if (status == OperationStatus.InvalidData)
                throw new BlendException($"{_input.DisplayName}: the zstd data is corrupt");
            _input.Skip(consumed);
            _atFrameEnd = status == OperationStatus.Done;
            if (written > 0)
                return written;
            if (ahead.IsEmpty && !_atFrameEnd)
                throw new BlendException($"{_input.DisplayName}: the zstd data is truncated");
        }
    }

    public void Dispose() => _decompressor.Dispose();
}
