using Apache.Arrow;
using Apache.Arrow.Arrays;

namespace Blend.Signal.Formats;

/// <summary>POD5's signal table, in which each row is a stretch of one read.</summary>
/// <remarks>
/// A sequencer interleaves the rows of its pores, so a long read is spread over many of Arrow's batches. Loading a batch for each
/// row would read the file many times over. Instead each batch is loaded once, to note where its rows lie in the file.
/// </remarks>
internal sealed class Pod5Signal(GuardedStream stream) : IDisposable
{
    private readonly ArrowTable _table = new(stream, reuseMemory: true);
    private readonly List<Row> _rows = [];
    private SignalCodec _codec;

    /// <summary>Adds a row to the read that the batch is building, and returns its number of samples.</summary>
    public int Append(ulong rowNumber, Guid readId, SignalBatch batch)
    {
        while (rowNumber >= (ulong)_rows.Count)
            NoteRows(_table.Next() ?? throw new Damage($"signal row {rowNumber} is missing"));
        Row row = _rows[(int)rowNumber];
        if (row.IdHash != readId.GetHashCode())
            throw new Damage($"signal row {rowNumber} belongs to another read");

        // The table's own reader goes on from where it stopped.
        long resume = stream.Position;
        stream.RenewAllowance();
        stream.Position = row.Position;
        stream.ReadExactly(batch.Append(row.Length));
        batch.EndPiece(batch.ByteCount - row.Length, _codec, row.Samples);
        stream.Position = resume;
        return row.Samples;
    }

    public void Dispose() => _table.Dispose();

    private void NoteRows(RecordBatch rows)
    {
        ReadOnlySpan<uint> samples = ArrowTable.Column<UInt32Array>(rows, "samples").Values;
        FixedSizeBinaryArray ids = ArrowTable.Column<FixedSizeBinaryArray>(rows, "read_id");
        IArrowArray signal = ArrowTable.Column<IArrowArray>(rows, "signal");
        string? encoding = rows.Schema["signal"].Metadata?.GetValueOrDefault("ARROW:extension:name");
        (_codec, ArrowBuffer values, int width) = signal switch
        {
            LargeBinaryArray vbz when encoding == "minknow.vbz" => (SignalCodec.Zstd | SignalCodec.Svb16, vbz.ValueBuffer, 1),
            LargeListArray { Values: Int16Array plain } => (SignalCodec.Plain, plain.ValueBuffer, sizeof(short)),
            _ when encoding == "minknow.pdz" => throw new Damage("the POD5 signal is compressed with PDZ; only VBZ is supported"),
            _ => throw new Damage("the POD5 signal is neither VBZ nor plain, and is not supported"),
        };
        ReadOnlySpan<long> offsets = signal.Data.Buffers[1].Span.CastTo<long>();
        long position = _table.PositionOf(values);
        for (int i = 0; i < rows.Length; i++)
        {
            (long start, long end) = (offsets[i], offsets[i + 1]);
            if (start < 0 || end < start || end > values.Length / width)
                throw new Damage($"signal row {_rows.Count} lies outside its table");
            if (samples[i] > int.MaxValue || (_codec == SignalCodec.Plain && samples[i] != end - start))
                throw Damage.WrongSampleCount();
            int idHash = new Guid(ids.GetBytes(i), bigEndian: true).GetHashCode();
            _rows.Add(new Row(position + (start * width), (int)(end - start) * width, (int)samples[i], idHash));
        }
    }

    private readonly record struct Row(long Position, int Length, int Samples, int IdHash);
}
