using System.Runtime.InteropServices;
using Blend.Platform;

namespace Blend.Signal.Formats;

/// <summary>Makes samples of stored reads. Each worker has its own.</summary>
internal sealed class SignalDecoder
{
    private readonly Decompression _decompression = new();
    private readonly ExZd _exZd = new();
    private Scratch<short> _samples;

    /// <summary>The result is valid until the next call, or until the batch is filled again.</summary>
    public SignalRead Decode(SignalBatch batch, int index)
    {
        StoredRead stored = batch[index];
        ReadOnlySpan<byte> bytes = batch.Bytes(stored.Bytes);
        try
        {
            SignalRead read = stored.Header switch
            {
                null => new SignalRead(bytes, Join(batch, stored.Pieces), stored.Calibration, stored.Run),
                { TextColumns: > 0 } => new Slow5Line(bytes).Parse(stored.Header, ref _samples),
                _ => ParseBlow5(bytes, stored.Header),
            };

            // The name goes into a column of PAF.
            if (read.Name.IsEmpty || read.Name.ContainsAnyInRange((byte)0, (byte)' '))
                throw new Damage("the name is empty, or holds a space or a control character");
            if (!new Calibration(read.Offset, read.Scale, read.SamplingRate).IsSound)
                throw new Damage("the scale and the sampling rate must be positive numbers, and the offset a number");
            return read;
        }
        catch (Damage fault)
        {
            throw Damage.Locate(fault, stored.Run.Path, stored.Number);
        }
    }

    private SignalRead ParseBlow5(ReadOnlySpan<byte> record, Slow5Header header)
    {
        var fields = new FieldCursor(_decompression.Undo(header.RecordCodec, record));
        ReadOnlySpan<byte> name = fields.Take(fields.UInt16());
        RunInfo run = header.Run(fields.UInt32());
        var calibration = Calibration.FromRange(fields.Double(), fields.Double(), fields.Double(), fields.Double());

        // The length counts samples if they are plain, and bytes if they are compressed.
        ulong length = fields.UInt64();
        ReadOnlySpan<short> samples;
        if (header.SampleCodec == SignalCodec.Plain)
            samples = MemoryMarshal.Cast<byte, short>(fields.Take(Math.Min(length, int.MaxValue) * sizeof(short)));
        else if (header.SampleCodec == SignalCodec.ExZd)
            samples = _exZd.Decode(fields.Take(length), ref _samples);
        else
        {
            var signal = new FieldCursor(fields.Take(length));
            uint count = signal.UInt32();
            samples = Unpack(SignalCodec.Svb32, signal.Rest, 0, count);
        }
        return new SignalRead(name, samples, calibration, run);
    }

    private ReadOnlySpan<short> Join(SignalBatch batch, Range pieces)
    {
        int count = 0;
        foreach (StoredPiece piece in batch.Pieces(pieces))
        {
            var bytes = new FieldCursor(batch.Bytes(piece.Bytes));

            // FAST5's VBZ starts with the size of the whole chunk, which may reach past the end of the read.
            long stored = (piece.Codec & SignalCodec.Svb32) != 0 ? bytes.UInt32() / sizeof(short) : piece.Samples;
            if (stored < piece.Samples)
                throw Damage.WrongSampleCount();
            Unpack(piece.Codec, _decompression.Undo(piece.Codec, bytes.Rest), count, stored);
            count += piece.Samples;
        }
        return _samples.Keep(count);
    }

    private Span<short> Unpack(SignalCodec codec, ReadOnlySpan<byte> bytes, int start, long count)
    {
        // No sample takes less than a byte, so a damaged count is caught before it claims memory.
        bool packed = (codec & (SignalCodec.Svb32 | SignalCodec.Svb16)) != 0;
        if (count > (packed ? bytes.Length : bytes.Length / sizeof(short)))
            throw Damage.WrongSampleCount();
        if (start + count > SignalBatch.MaxReadBytes / sizeof(short))
            throw Damage.TooLong();

        Span<short> samples = _samples.Keep(start + (int)count)[start..];
        if ((codec & SignalCodec.Svb32) != 0)
            StreamVByte.DecodeDeltas32(bytes, samples);
        else if (packed)
            StreamVByte.DecodeDeltas16(bytes, samples);
        else if ((codec & SignalCodec.Shuffled) != 0)
        {
            for (int i = 0; i < samples.Length; i++)
                samples[i] = (short)(bytes[i] | (bytes[(bytes.Length / 2) + i] << 8));
        }
        else
            bytes[..(samples.Length * sizeof(short))].CopyTo(MemoryMarshal.AsBytes(samples));
        return samples;
    }
}
