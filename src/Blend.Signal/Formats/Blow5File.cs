using Blend.Files;

namespace Blend.Signal.Formats;

/// <summary>BLOW5: 64 fixed bytes, the header's text, records that each follow their length, and an end marker.</summary>
internal sealed class Blow5File : ISignalFile
{
    private const int MagicLength = 6, FixedLength = 64, StepLength = 1 << 20;

    private readonly byte[] _field = new byte[FixedLength];
    private readonly InputBuffer _input;
    private readonly Stream _stream;
    private readonly Slow5Header _header;

    public Blow5File(InputBuffer input, Stream stream)
    {
        (_input, _stream) = (input, stream);
        var fields = new FieldCursor(Fill(_field)[MagicLength..]);
        var version = new Version(fields.Byte(), fields.Byte(), fields.Byte());
        Slow5Header.CheckVersion(version);
        SignalCodec recordCodec = fields.Byte() switch
        {
            0 => SignalCodec.Plain,
            1 => SignalCodec.Zlib,
            2 => SignalCodec.Zstd,
            var other => throw new Damage($"record compression {other} is not supported"),
        };
        uint groups = fields.UInt32();
        SignalCodec sampleCodec = (version < new Version(0, 2, 0) ? 0 : fields.Byte()) switch
        {
            0 => SignalCodec.Plain,
            1 => SignalCodec.Svb32,
            2 => SignalCodec.ExZd,
            var other => throw new Damage($"signal compression {other} is not supported"),
        };

        var text = new SignalBatch();
        Copy(new FieldCursor(Fill(_field.AsSpan(0, sizeof(uint)))).UInt32(), text);
        _header = new Slow5Header(Slow5Header.ParseRuns(text.Bytes(..), groups, input.DisplayName), 0, recordCodec, sampleCodec);
    }

    private static ReadOnlySpan<byte> EndMarker => "5WOLB"u8;

    public bool AppendNext(SignalBatch batch, long number)
    {
        ReadOnlySpan<byte> ahead = _field.AsSpan(0, Read(_field.AsSpan(0, sizeof(ulong))));
        if (ahead.SequenceEqual(EndMarker))
            return false;
        if (ahead.StartsWith(EndMarker))
            throw new Damage("bytes follow the end marker; join BLOW5 files with slow5tools merge");
        ulong length = ahead.Length == sizeof(ulong) ? new FieldCursor(ahead).UInt64() : throw Damage.Truncated();
        if (length > SignalBatch.MaxReadBytes)
            throw new Damage("the record's length is damaged");
        Copy((long)length, batch);
        batch.CommitRecord(_header, number);
        return true;
    }

    public void Dispose() => _input.Dispose();

    private Span<byte> Fill(Span<byte> room) => Read(room) == room.Length ? room : throw Damage.Truncated();

    // Room is taken only as bytes arrive, so a damaged length costs no more memory than the file has bytes.
    private void Copy(long length, SignalBatch batch)
    {
        for (; length > 0; length -= StepLength)
            Fill(batch.Append(Math.Min(length, StepLength)));
    }

    // Once the bytes that were buffered to tell the format are used up, records go from the system straight to their batch.
    private int Read(Span<byte> room)
    {
        int count = _input.Peek(0).IsEmpty ? 0 : _input.Read(room);
        return count + _stream.ReadAtLeast(room[count..], room.Length - count, throwOnEndOfStream: false);
    }
}
