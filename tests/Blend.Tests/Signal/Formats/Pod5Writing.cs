using Apache.Arrow;
using Apache.Arrow.Arrays;
using Apache.Arrow.Ipc;
using Apache.Arrow.Types;
using static Blend.Tests.Signal.Formats.PlainCodecs;

namespace Blend.Tests.Signal.Formats;

/// <summary>Writes POD5 as a sequencer does: in several batches, with the reads' rows of signal interleaved.</summary>
internal static class Pod5Writing
{
    private const int RowLength = 200, BatchLength = 4;

    /// <summary>With <paramref name="wide"/>, Arrow's magic is padded to 64 bytes and the runs' indices have 32 bits.</summary>
    public static byte[] File(TestRead[] reads, bool early, bool compressed, bool wide = false)
    {
        (TestRead Read, short[] Samples)[] rows =
        [
            .. reads.SelectMany(read => read.Samples.Chunk(RowLength).Select((samples, order) => (read, samples, order)))
                .OrderBy(row => row.order).Select(row => (row.read, row.samples)),
        ];
        byte[] signal = Table(wide, rows.Chunk(BatchLength).Select(part => Batch(
            ("read_id", Ids(part.Select(row => row.Read))),
            ("signal", compressed ? Vbz(part.Select(row => row.Samples)) : Plain(part.Select(row => row.Samples))),
            ("samples", new UInt32Array.Builder().AppendRange(part.Select(row => (uint)row.Samples.Length)).Build()))));

        (string, IArrowArray)[] runs =
        [
            ("acquisition_id", Texts(reads.Select(read => read.Name))),
            ("flow_cell_product_code", Texts(reads.Select(read => read.FlowCell))),
            ("sequencing_kit", Texts(reads.Select(read => read.Kit))),
            ("sample_rate", new UInt16Array.Builder().AppendRange(reads.Select(read => (ushort)read.SamplingRate)).Build()),
        ];
        byte[] readTable = Table(wide, reads.Chunk(BatchLength).Select(part =>
        {
            var lists = new ListArray.Builder(UInt64Type.Default);
            foreach (TestRead read in part)
            {
                IEnumerable<int> own = Enumerable.Range(0, rows.Length).Where(row => rows[row].Read.Name == read.Name);
                ((UInt64Array.Builder)lists.Append().ValueBuilder).AppendRange(own.Select(row => (ulong)row));
            }
            IEnumerable<int> numbers = part.Select(read => System.Array.IndexOf(reads, read));
            IArrowArray indices = wide
                ? new Int32Array.Builder().AppendRange(numbers).Build()
                : new Int16Array.Builder().AppendRange(numbers.Select(number => (short)number)).Build();
            (string, IArrowArray)[] facts = early
                ? [("calibration", Dictionary(indices, Struct(Calibration(reads, "")))), ("run_info", Dictionary(indices, Struct(runs)))]
                :
                [
                    .. Calibration(part, "calibration_"), ("run_info", Dictionary(indices, runs[0].Item2)),
                    ("num_samples", new UInt64Array.Builder().AppendRange(part.Select(read => (ulong)read.Samples.Length)).Build()),
                ];
            return Batch([("read_id", Ids(part)), ("signal", lists.Build()), .. facts]);
        }));
        return Bundle(early ? [(1, signal), (0, readTable)] : [(1, signal), (4, Table(wide, [Batch(runs)])), (0, readTable)]);
    }

    private static byte[] Bundle((long Kind, byte[] Bytes)[] tables)
    {
        byte[] signature = [0x8B, .. "POD\r\n\x1A\n"u8], marker = [.. "a section marker"u8];
        List<byte> file = [.. signature, .. marker];

        // The root's place, its directory, the entries' directory, the root, and the vector of entries; then the entries.
        const int RootDirectory = 4, EntryDirectory = 16, Root = 28, EntryLength = 28;
        List<byte> footer = [.. Bytes(Root), .. Bytes<short>(12, 8, 0, 0, 0, 4, 12, EntryLength, 4, 12, 0, 20)];
        footer.AddRange(Bytes(Root - RootDirectory, 4, tables.Length));
        footer.AddRange(Bytes([.. tables.Select((_, i) => (4 * (tables.Length - i)) + (EntryLength * i))]));
        foreach ((long kind, byte[] bytes) in tables)
        {
            footer.AddRange([.. Bytes(footer.Count - EntryDirectory), .. Bytes(file.Count, bytes.Length, kind)]);
            file.AddRange([.. bytes, .. new byte[-bytes.Length & 7], .. marker]);
        }
        return [.. file, .. "FOOTER\0\0"u8, .. footer, .. Bytes<long>(footer.Count), .. marker, .. signature];
    }

    private static byte[] Table(bool wide, IEnumerable<RecordBatch> rows)
    {
        RecordBatch[] batches = [.. rows];
        using var stream = new MemoryStream();
        using var writer = new ArrowFileWriter(stream, batches[0].Schema);
        writer.WriteStart();
        stream.Write(new byte[wide ? 64 - stream.Length : 0]);
        foreach (RecordBatch batch in batches)
            writer.WriteRecordBatch(batch);
        writer.WriteEnd();
        return stream.ToArray();
    }

    private static RecordBatch Batch(params (string Name, IArrowArray Values)[] columns) =>
        new(new Schema(Fields(columns), null), columns.Select(column => column.Values), columns[0].Values.Length);

    private static StructArray Struct((string Name, IArrowArray Values)[] columns) =>
        new(new StructType(Fields(columns)), columns[0].Values.Length, columns.Select(column => column.Values), ArrowBuffer.Empty);

    private static Field[] Fields((string Name, IArrowArray Values)[] columns) =>
    [
        .. columns.Select(column => new Field(
            column.Name, column.Values.Data.DataType, true,
            column.Values is LargeBinaryArray ? [new("ARROW:extension:name", "minknow.vbz")] : null)),
    ];

    private static (string, IArrowArray)[] Calibration(TestRead[] reads, string prefix) =>
    [
        ($"{prefix}offset", new FloatArray.Builder().AppendRange(reads.Select(read => read.Offset)).Build()),
        ($"{prefix}scale", new FloatArray.Builder().AppendRange(reads.Select(read => read.Scale)).Build()),
    ];

    private static DictionaryArray Dictionary(IArrowArray indices, IArrowArray values) =>
        new(new DictionaryType(indices.Data.DataType, values.Data.DataType, false), indices, values);

    private static StringArray Texts(IEnumerable<string> texts) => new StringArray.Builder().AppendRange(texts).Build();

    private static FixedSizeBinaryArray Ids(IEnumerable<TestRead> reads)
    {
        byte[] bytes = Convert.FromHexString(string.Concat(reads.Select(read => read.Name)).Replace("-", "", StringComparison.Ordinal));
        return new(new ArrayData(new FixedSizeBinaryType(16), bytes.Length / 16, 0, 0, [ArrowBuffer.Empty, new ArrowBuffer(bytes)]));
    }

    private static LargeBinaryArray Vbz(IEnumerable<short[]> rows)
    {
        byte[][] packed = [.. rows.Select(row => Zstd(Svb16(row)))];
        byte[] values = [.. packed.SelectMany(row => row)];
        return new LargeBinaryArray(LargeBinaryType.Default, packed.Length, Offsets(packed), new ArrowBuffer(values), ArrowBuffer.Empty);
    }

    private static LargeListArray Plain(IEnumerable<short[]> rows)
    {
        short[][] lists = [.. rows];
        Int16Array values = new Int16Array.Builder().AppendRange(lists.SelectMany(row => row)).Build();
        return new LargeListArray(new LargeListType(Int16Type.Default), lists.Length, Offsets(lists), values, ArrowBuffer.Empty);
    }

    private static ArrowBuffer Offsets<T>(T[][] rows) =>
        new(Bytes([.. Enumerable.Range(0, rows.Length + 1).Select(count => (long)rows.Take(count).Sum(row => row.Length))]));
}
