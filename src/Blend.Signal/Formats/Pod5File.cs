using System.Globalization;
using Apache.Arrow;
using Apache.Arrow.Arrays;

namespace Blend.Signal.Formats;

/// <summary>POD5: Arrow tables of reads, signal and runs, and a footer that says where they lie.</summary>
/// <remarks>Early versions keep each read's calibration and run as dictionaries of records, and have no table of runs.</remarks>
internal sealed class Pod5File : ISignalFile
{
    private const int SignatureLength = 8, MarkerLength = 16, UuidTextLength = 36;
    private const int ContentsField = 3, OffsetField = 0, LengthField = 1, KindField = 3;

    private readonly Dictionary<string, (RunInfo Info, double SamplingRate)> _runs = [];
    private readonly string _path;
    private readonly ArrowTable _reads;
    private readonly Pod5Signal _signal;
    private RecordBatch? _rows;
    private int _row;

    public Pod5File(Stream stream, string path)
    {
        _path = path;
        Dictionary<Table, GuardedStream> tables = ReadFooter(stream);
        _reads = new ArrowTable(tables.GetValueOrDefault(Table.Reads) ?? throw new Damage("the POD5 file has no table of reads"));
        _signal = new Pod5Signal(tables.GetValueOrDefault(Table.Signal) ?? throw new Damage("the POD5 file has no table of signal"));
        if (!tables.TryGetValue(Table.Runs, out GuardedStream? runStream))
            return;
        using var runs = new ArrowTable(runStream);
        while (runs.Next() is { } rows)
        {
            for (int i = 0; i < rows.Length; i++)
                AddRun(Text(rows, "acquisition_id", i), ReadRun(rows, i));
        }
    }

    private enum Table : short
    {
        Reads = 0,
        Signal = 1,
        Runs = 4,
    }

    public bool AppendNext(SignalBatch batch, long number)
    {
        while (_rows is null || _row == _rows.Length)
        {
            if ((_rows = _reads.Next()) is null)
                return false;
            _row = 0;

            // Proves the batch's length even if it claims to be empty.
            ArrowTable.Column<FixedSizeBinaryArray>(_rows, "read_id");
        }
        int row = _row++;
        var id = new Guid(ArrowTable.Column<FixedSizeBinaryArray>(_rows, "read_id").GetBytes(row), bigEndian: true);
        AppendSignal(_rows, row, id, batch);

        (RunInfo run, double samplingRate) = Run(_rows, row);
        (float offset, float scale) = Calibrate(_rows, row);
        Span<byte> name = stackalloc byte[UuidTextLength];
        id.TryFormat(name, out _);
        batch.CommitPieces(name, new Calibration(offset, scale, samplingRate), run, number);
        return true;
    }

    public void Dispose()
    {
        _reads.Dispose();
        _signal.Dispose();
    }

    private static Dictionary<Table, GuardedStream> ReadFooter(Stream stream)
    {
        using var file = new GuardedStream(stream, 0, stream.Length);
        long lengthPosition = file.Length - SignatureLength - MarkerLength - sizeof(long);
        if (lengthPosition < SignatureLength + MarkerLength || file.ReadAt<long>(file.Length - SignatureLength) != file.ReadAt<long>(0))
            throw new Damage("the file is truncated, or still being written: it has no POD5 footer");
        long length = file.ReadAt<long>(lengthPosition);

        Dictionary<Table, GuardedStream> tables = [];
        foreach (FlatTable entry in FlatTable.Root(file.ReadAt(lengthPosition - length, length)).Tables(ContentsField))
        {
            (long start, long size) = (entry.Scalar<long>(OffsetField), entry.Scalar<long>(LengthField));
            Table kind = entry.Scalar<Table>(KindField);
            if (start < 0 || size < 0 || size > file.Length - start)
                throw new Damage("the POD5 footer points past the end of the file");
            if (kind is Table.Reads or Table.Signal or Table.Runs && !tables.TryAdd(kind, new GuardedStream(stream, start, size)))
                throw new Damage("the POD5 footer lists a table twice");
        }
        return tables;
    }

    private static (float Offset, float Scale) Calibrate(RecordBatch rows, int row)
    {
        if (ArrowTable.Find(rows, "calibration") is null)
            return (Value<float>(rows, "calibration_offset", row), Value<float>(rows, "calibration_scale", row));
        return LookUp(rows, "calibration", row) is (StructArray records, int index)
            ? (Value<float>(records, "offset", index), Value<float>(records, "scale", index))
            : throw new Damage("the POD5 column calibration is damaged");
    }

    private static (IArrowArray Values, int Index) LookUp(RecordBatch rows, string name, int row)
    {
        DictionaryArray column = ArrowTable.Column<DictionaryArray>(rows, name);
        int? index = column.Indices switch
        {
            Int8Array indices => indices.GetValue(row),
            Int16Array indices => indices.GetValue(row),
            Int32Array indices => indices.GetValue(row),
            _ => null,
        };
        return index >= 0 && index < column.Dictionary.Length
            ? (column.Dictionary, index.Value)
            : throw new Damage($"the POD5 column {name} is damaged");
    }

    private static T Value<T>(IArrowRecord rows, string name, int row)
        where T : struct, IEquatable<T> =>
        ArrowTable.Column<PrimitiveArray<T>>(rows, name).GetValue(row) ?? throw new Damage($"{name} is missing");

    private static string Text(IArrowRecord rows, string name, int row) => ArrowTable.Column<StringArray>(rows, name).GetString(row) ?? "";

    // The format forbids listing a run twice, but merged files do. That is harmless unless it leaves a read's timing in doubt.
    private void AddRun(string id, (RunInfo Info, double SamplingRate) run)
    {
        if (!_runs.TryAdd(id, run) && _runs[id].SamplingRate != run.SamplingRate)
            throw new Damage("the POD5 table of runs gives one acquisition_id two sampling rates");
    }

    private void AppendSignal(RecordBatch rows, int row, Guid id, SignalBatch batch)
    {
        ListArray lists = ArrowTable.Column<ListArray>(rows, "signal");
        ulong samples = 0;
        foreach (ulong signalRow in ((UInt64Array)lists.Values).Values[lists.ValueOffsets[row]..lists.ValueOffsets[row + 1]])
            samples += (ulong)_signal.Append(signalRow, id, batch);
        if (ArrowTable.Find(rows, "num_samples") is not null && samples != Value<ulong>(rows, "num_samples", row))
            throw Damage.WrongSampleCount();
    }

    private (RunInfo, double) Run(RecordBatch rows, int row)
    {
        (IArrowArray values, int index) = LookUp(rows, "run_info", row);
        if (values is not StructArray records)
        {
            return _runs.TryGetValue(((StringArray)values).GetString(index), out (RunInfo, double) listed)
                ? listed
                : throw new Damage("the read's run is not in the POD5 table of runs");
        }

        // These need not have distinct acquisition ids, but a dictionary only grows, so the index tells them apart.
        string key = index.ToString(CultureInfo.InvariantCulture);
        return _runs.TryGetValue(key, out (RunInfo, double) known) ? known : _runs[key] = ReadRun(records, index);
    }

    private (RunInfo, double) ReadRun(IArrowRecord runs, int row) => (
        new RunInfo(Text(runs, "flow_cell_product_code", row), Text(runs, "sequencing_kit", row), _path),
        Value<ushort>(runs, "sample_rate", row));
}
