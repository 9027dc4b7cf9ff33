using System.Runtime.InteropServices;
using Blend.Platform;

namespace Blend.Signal.Formats;

/// <summary>A reusable run of reads, as their files store them. <see cref="SignalDecoder"/> makes samples of them.</summary>
internal sealed class SignalBatch
{
    /// <summary>The most bytes that a read may take, stored or decompressed: over a day of one pore's signal.</summary>
    public const int MaxReadBytes = 1 << 30;

    private readonly List<StoredRead> _reads = [];
    private readonly List<StoredPiece> _pieces = [];
    private Scratch<byte> _bytes;
    private int _draftStart, _draftPiece;

    public int Count => _reads.Count;

    public int ByteCount { get; private set; }

    public StoredRead this[int index] => _reads[index];

    public ReadOnlySpan<byte> Bytes(Range range) => _bytes.Keep(ByteCount)[range];

    public ReadOnlySpan<StoredPiece> Pieces(Range range) => CollectionsMarshal.AsSpan(_pieces)[range];

    public void Clear()
    {
        _reads.Clear();
        _pieces.Clear();
        ByteCount = _draftStart = _draftPiece = 0;
    }

    /// <summary>Adds room to the read that is being built, for the caller to fill.</summary>
    public Span<byte> Append(long length)
    {
        if (length < 0 || length > MaxReadBytes - (ByteCount - _draftStart))
            throw Damage.TooLong();
        int start = ByteCount;
        ByteCount += (int)length;
        return _bytes.Keep(ByteCount)[start..];
    }

    /// <summary>Marks the bytes from <paramref name="start"/> on as so many samples, which padding may follow.</summary>
    public void EndPiece(int start, SignalCodec codec, int samples) => _pieces.Add(new StoredPiece(codec, start..ByteCount, samples));

    /// <summary>Ends a read whose bytes are one SLOW5 line or BLOW5 record.</summary>
    public void CommitRecord(Slow5Header header, long number) =>
        Commit(new StoredRead(number, _draftStart..ByteCount, header, header.Runs[0], default, default));

    /// <summary>Ends a read that is made of the pieces appended.</summary>
    public void CommitPieces(ReadOnlySpan<byte> name, Calibration calibration, RunInfo run, long number)
    {
        int start = ByteCount;
        name.CopyTo(Append(name.Length));
        Commit(new StoredRead(number, start..ByteCount, null, run, calibration, _draftPiece.._pieces.Count));
    }

    private void Commit(StoredRead read)
    {
        _reads.Add(read);
        (_draftStart, _draftPiece) = (ByteCount, _pieces.Count);
    }
}

/// <summary>With a <paramref name="Header"/>, the bytes are a whole record that is yet to be parsed. Without, they are the name.</summary>
internal readonly record struct StoredRead(
    long Number, Range Bytes, Slow5Header? Header, RunInfo Run, Calibration Calibration, Range Pieces);

internal readonly record struct StoredPiece(SignalCodec Codec, Range Bytes, int Samples);

/// <summary>The layers over a piece of signal, from the outermost in. Without any, it is little-endian 16-bit samples.</summary>
[Flags]
internal enum SignalCodec
{
    Plain = 0,
    Zlib = 1,
    Zstd = 2,

    /// <summary>StreamVByte with two key bits a sample.</summary>
    Svb32 = 4,

    /// <summary>StreamVByte with one key bit a sample.</summary>
    Svb16 = 8,

    /// <summary>The zigzag differences of BLOW5's ex-zd.</summary>
    ExZd = 16,

    /// <summary>HDF5's shuffle: all low bytes, then all high bytes.</summary>
    Shuffled = 32,
}
