using System.IO.Compression;
using Blend.Files;

namespace Blend.Compression;

/// <summary>Inflates gzip members to the end of their input, and proves that the input ended where a member did.</summary>
/// <remarks>
/// <see cref="GZipStream"/> takes truncation and trailing garbage for a clean end. Its strict mode catches only the first,
/// and is a process-wide switch that a library cannot rely on. So one more member of known content, the seal, is fed in
/// after the input. It inflates to that content only if all before it was whole.
/// </remarks>
internal sealed class GzipInflater : IDisposable
{
    private static readonly byte[] Seal = MakeSeal();

    private readonly Func<Span<byte>, int> _readCompressed;
    private readonly GZipStream _gzip;
    private readonly string _displayName;
    private int _sealPosition;
    private bool _ended;

    public GzipInflater(Func<Span<byte>, int> readCompressed, string displayName)
    {
        _readCompressed = readCompressed;
        _gzip = new GZipStream(new PulledStream(ReadSealed), CompressionMode.Decompress);
        _displayName = displayName;
    }

    public static ReadOnlySpan<byte> Magic => [0x1F, 0x8B];

    // Repetitive, so that it is not stored literally, where a truncated stored block could pass it through.
    private static ReadOnlySpan<byte> SealContent => "end end end end end end end end end end end end "u8;

    private bool ReachedSeal => _sealPosition > 0;

    public static BlendException Truncated(string displayName) => new($"{displayName}: the gzip data is truncated");

    public static BlendException Corrupt(string displayName, Exception? cause = null) =>
        new($"{displayName}: the gzip data is corrupt", cause);

    public static BlendException TrailingGarbage(string displayName) =>
        new($"{displayName}: the gzip data is followed by bytes that are not gzip");

    /// <summary>Inflates some bytes, or returns 0 at a sound end. The destination must have room for 64 or more.</summary>
    public int Read(Span<byte> destination)
    {
        if (_ended)
            return 0;
        try
        {
            // The stream asks for input only once it has no output left, so no read mixes data with the seal.
            int count = _gzip.Read(destination);
            if (!ReachedSeal)
                return count > 0 ? count : throw TrailingGarbage(_displayName);
            if (!destination[..count].SequenceEqual(SealContent) || _gzip.Read(destination) != 0)
                throw Truncated(_displayName);
            _ended = true;
            return 0;
        }
        catch (InvalidDataException fault)
        {
            throw ReachedSeal ? Truncated(_displayName) : Corrupt(_displayName, fault);
        }
    }

    public void Dispose() => _gzip.Dispose();

    private static byte[] MakeSeal()
    {
        const int FixedHeaderLength = 10;
        const byte Deflate = 8, HasExtraField = 4;
        using var member = new MemoryStream();
        using (var gzip = new GZipStream(member, CompressionLevel.Optimal))
            gzip.Write(SealContent);

        // With the longest extra field, no truncated header can take the seal's header for the rest of itself.
        byte[] header = [.. Magic, Deflate, HasExtraField, 0, 0, 0, 0, 0, 0, 0xFF, 0xFF];
        return [.. header, .. new byte[ushort.MaxValue], .. member.ToArray().AsSpan(FixedHeaderLength)];
    }

    private int ReadSealed(Span<byte> buffer)
    {
        int count = ReachedSeal ? 0 : _readCompressed(buffer);
        if (count > 0)
            return count;
        count = Math.Min(buffer.Length, Seal.Length - _sealPosition);
        Seal.AsSpan(_sealPosition, count).CopyTo(buffer);
        _sealPosition += count;
        return count;
    }
}
