using System.Globalization;
using System.Text;
using PureHDF;
using PureHDF.VOL.Native;

namespace Blend.Signal.Formats;

/// <summary>
/// FAST5, which is HDF5. A multi-read file has a group read_ID for each read, with the signal in Raw and the run's facts beside
/// it. A single-read file has the signal in Raw/Reads/Read_N, and the run's facts in UniqueGlobalKey.
/// </summary>
internal sealed class Fast5File : ISignalFile
{
    private const string SingleReads = "Raw/Reads", SingleRun = "UniqueGlobalKey";

    private readonly Fast5Signal _signal;
    private readonly Dictionary<string, RunInfo> _runs = [];
    private readonly GuardedStream _stream;
    private readonly string _path;
    private readonly NativeFile _file;
    private readonly IH5Group? _singleRun;
    private readonly IEnumerator<IH5Object> _reads;

    public Fast5File(Stream stream, string path)
    {
        (_stream, _path) = (new GuardedStream(stream, 0, stream.Length), path);
        _signal = new Fast5Signal(_stream);
        CheckLength(_stream);
        _file = H5File.Open(_stream, leaveOpen: true);
        _singleRun = _file.LinkExists(SingleRun) ? _file.Group(SingleRun) : null;
        if (_singleRun is not null && !_file.LinkExists(SingleReads))
            throw new Damage("the FAST5 file holds no raw signal");
        _reads = (_singleRun is null ? _file : _file.Group(SingleReads)).Children().GetEnumerator();
    }

    public bool AppendNext(SignalBatch batch, long number)
    {
        _stream.RenewAllowance();
        if (!_reads.MoveNext())
            return false;
        if (_reads.Current is not IH5Group read || !read.Name.StartsWith("read_", StringComparison.OrdinalIgnoreCase))
            throw new Damage("the HDF5 file is damaged or not FAST5: it holds something other than reads");
        IH5Group raw = _singleRun is null ? Group(read, "Raw") : read, facts = _singleRun ?? read;
        IH5Group channel = Group(facts, "channel_id");
        var calibration = Calibration.FromRange(
            Number(channel, "digitisation"), Number(channel, "offset"), Number(channel, "range"), Number(channel, "sampling_rate"));
        string name = Text(raw, "read_id") ?? throw new Damage("read_id is missing");
        _signal.Append((NativeDataset)raw.Dataset("Signal"), batch);
        batch.CommitPieces(Encoding.UTF8.GetBytes(name), calibration, Run(facts), number);
        return true;
    }

    public void Dispose()
    {
        _reads.Dispose();
        _file.Dispose();
    }

    // The superblock states the file's length, which PureHDF does not look at. Its place depends on the superblock's version.
    private static void CheckLength(GuardedStream stream)
    {
        const int VersionPlace = 8;
        (int addressSizePlace, int lengthPlace) = stream.ReadAt<byte>(VersionPlace) switch { 0 => (13, 40), 1 => (13, 44), _ => (9, 28) };
        if (stream.ReadAt<byte>(addressSizePlace) == sizeof(ulong) && stream.ReadAt<ulong>(lengthPlace) > (ulong)stream.Length)
            throw Damage.Truncated();
        stream.Position = 0;
    }

    private static IH5Group Group(IH5Group parent, string name) =>
        parent.LinkExists(name) ? parent.Group(name) : throw new Damage($"the group {name} is missing");

    private static double Number(IH5Object owner, string name)
    {
        var attribute = (NativeAttribute)(owner.AttributeExists(name) ? owner.Attribute(name) : throw new Damage($"{name} is missing"));
        return (attribute.Type.Class, attribute.Type.Size) switch
        {
            (H5DataTypeClass.FloatingPoint, sizeof(double)) => Scalar<double>(attribute),
            (H5DataTypeClass.FloatingPoint, sizeof(float)) => Scalar<float>(attribute),
            (H5DataTypeClass.FixedPoint, sizeof(long)) => Scalar<long>(attribute),
            (H5DataTypeClass.FixedPoint, sizeof(int)) => Scalar<int>(attribute),
            (H5DataTypeClass.FixedPoint, sizeof(short)) => Scalar<short>(attribute),
            _ when double.TryParse(Text(owner, name), CultureInfo.InvariantCulture, out double value) => value,
            _ => throw new Damage($"{name} is not a number"),
        };
    }

    private static string? Text(IH5Object? owner, string name) =>
        owner is not null && owner.AttributeExists(name)
        && owner.Attribute(name) is NativeAttribute { Type.Class: H5DataTypeClass.String or H5DataTypeClass.VariableLength } attribute
            ? Scalar<string>(attribute)?.TrimEnd('\0')
            : null;

    private static T Scalar<T>(NativeAttribute attribute)
    {
        T value = default!;
        attribute.Read(new Span<T>(ref value));
        return value;
    }

    private RunInfo Run(IH5Group facts)
    {
        string? id = Text(facts, "run_id");
        if (id is not null && _runs.TryGetValue(id, out RunInfo? known))
            return known;
        IH5Group? tracking = facts.LinkExists("tracking_id") ? facts.Group("tracking_id") : null;
        IH5Group? context = facts.LinkExists("context_tags") ? facts.Group("context_tags") : null;
        string flowCell = Text(tracking, "flow_cell_product_code") is [_, ..] product ? product : Text(context, "flowcell_type") ?? "";
        var run = new RunInfo(flowCell, Text(context, "sequencing_kit") ?? "", _path);
        return id is null ? run : _runs[id] = run;
    }
}
