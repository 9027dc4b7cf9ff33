using System.Numerics;
using System.Runtime.Intrinsics;
using Blend.Compression.Deflate;
using Blend.Platform;
using static Blend.Compression.Deflate.DeflateFormat;

namespace Blend.Compression;

/// <summary>
/// A piece from the middle of a gzip stream, inflated before the 32 kB that precede it are known. It starts at a guessed block, and
/// decodes to 16-bit symbols: a byte, or a marker that names a place in the missing window. Matches copy markers as they copy
/// bytes, and the markers are filled in afterwards. One instance serves one thread.
/// </summary>
internal sealed class GzipGuess : IDisposable
{
    /// <summary>Bounds the memory, whatever the data inflates to. A guess that gets this far is still good as far as it goes.</summary>
    public const int MostSymbols = 8 << 20;

    // Compressors end a block every 20 to 100 kB. A false start is rare, and soon shows itself by making no sense.
    private const int SearchedBytes = 256 << 10, MostTries = 4;
    private const int FirstMarker = 256;

    private readonly BlockFinder _finder = new();
    private readonly NativeBuffer<ushort> _symbols = new(Window + MostSymbols);
    private readonly byte[] _meanings = new byte[FirstMarker + Window];

    public GzipGuess()
    {
        for (int i = 0; i < FirstMarker; i++)
            _meanings[i] = (byte)i;
        for (int i = 0; i < Window; i++)
            _symbols[i] = (ushort)(FirstMarker + i);
    }

    /// <summary>It stands where the guess ended, and may be exchanged for another.</summary>
    public GzipDecoder Decoder { get; set; } = new();

    /// <summary>The bit at which a block was taken to start.</summary>
    public long Start { get; private set; }

    public int Length { get; private set; }

    /// <summary>Their offsets count the window too.</summary>
    public List<MemberEnd> Ends { get; } = [];

    public InflateStop Stop { get; private set; }

    /// <summary>False if no block was found from which the segment makes sense.</summary>
    public bool TryInflate(GzipSegment segment)
    {
        Start = -1;
        for (int tries = 0; tries < MostTries; tries++)
        {
            Start = _finder.Find(segment.Bytes, Start + 1, Math.Min(segment.OwnLength, SearchedBytes));
            if (Start < 0)
                break;
            int length = Window;
            Ends.Clear();
            Decoder.StartAtBlock(Start);
            Stop = Decoder.Decode(segment.Bytes, segment.Limit, _symbols.Slice(0, Window + MostSymbols), ref length, Ends);
            Length = length - Window;
            if (Stop != InflateStop.Corrupt)
                return true;
        }
        return false;
    }

    /// <summary>Takes the window that the guess lacked, and replaces it with the one that follows the guess.</summary>
    public void PassWindow(Span<byte> window)
    {
        window.CopyTo(_meanings.AsSpan(FirstMarker));
        Resolve(_symbols.Slice(Length, Window), window);
    }

    /// <summary>Writes the bytes, after <see cref="PassWindow"/>.</summary>
    public void Resolve(Span<byte> bytes) => Resolve(_symbols.Slice(Window, Length), bytes[..Length]);

    public void Dispose() => _symbols.Dispose();

    private unsafe void Resolve(ReadOnlySpan<ushort> symbols, Span<byte> bytes)
    {
        const int Width = 32;
        fixed (ushort* from = symbols)
        fixed (byte* to = bytes[..symbols.Length], meanings = _meanings)
        {
            nint i = 0;
            for (; i + Width <= symbols.Length; i += Width)
            {
                Vector256<ushort> first = Vector256.Load(from + i), second = Vector256.Load(from + i + (Width / 2));
                Vector256.Narrow(first, second).Store(to + i);
                uint markers = ~Vector256.IsZero(Vector256.Narrow(first >> 8, second >> 8)).ExtractMostSignificantBits();
                for (; markers != 0; markers &= markers - 1)
                {
                    nint place = i + BitOperations.TrailingZeroCount(markers);
                    to[place] = meanings[from[place]];
                }
            }
            for (; i < symbols.Length; i++)
                to[i] = meanings[from[i]];
        }
    }
}
