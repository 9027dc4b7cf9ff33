using Blend.Formats;

namespace Blend.Signal.Formats;

/// <summary>BLOW5: 64 fixed bytes, the header's text, records that each follow their length, and an end marker.</summary>
internal sealed class Blow5File : ISignalFile
{
    private const int MagicLength = 6, FixedLength = 64;

    private readonly InputBuffer _input;
    private readonly Slow5Header _header;

    public Blow5File(InputBuffer input)
    {
        _input = input;
        var fields = new FieldCursor(Take(FixedLength)[MagicLength..]);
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
        Copy(new FieldCursor(Take(sizeof(uint))).UInt32(), text);
        _header = new Slow5Header(Slow5Header.ParseRuns(text.Bytes(..), groups, input.DisplayName), false, recordCodec, sampleCodec);
    }

    private static ReadOnlySpan<byte> EndMarker => "5WOLB"u8;

    public bool AppendNext(SignalBatch batch, long number)
    {
        ReadOnlySpan<byte> ahead = _input.Peek(sizeof(ulong));
        if (ahead.StartsWith(EndMarker))
            return ahead.Length == EndMarker.Length ? false : throw new Damage("bytes follow the end marker; join BLOW5 files with slow5tools");
        ulong length = new FieldCursor(Take(sizeof(ulong))).UInt64();
        if (length > SignalBatch.MaxReadBytes)
            throw new Damage("the record's length is damaged");
        Copy((long)length, batch);
        batch.CommitRecord(_header, number);
        return true;
    }

    public void Dispose() => _input.Dispose();

    private ReadOnlySpan<byte> Take(int length)
    {
        ReadOnlySpan<byte> ahead = _input.Peek(length);
        if (ahead.Length < length)
            throw Damage.Truncated();
        _input.Skip(length);
        return ahead[..length];
    }

    // Room is taken only as bytes arrive, so a damaged length costs no more memory than the file has bytes.
    private void Copy(long length, SignalBatch batch)
    {
        while (length > 0)
        {
            int count = (int)Math.Clamp(_input.Peek(1).Length, 1, length);
            Take(count).CopyTo(batch.Append(count));
            length -= count;
        }
    }
}
