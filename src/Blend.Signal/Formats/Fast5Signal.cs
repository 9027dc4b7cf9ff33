using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.Filters;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace Blend.Signal.Formats;

/// <summary>Copies a FAST5 signal's chunks into a batch while they are still compressed.</summary>
/// <remarks>
/// PureHDF has no call that gives a stored chunk. So this asks for one sample of each chunk, and stands in for the chunk cache
/// and the filters: a filter notes its layer and passes the bytes on as they are, and the cache receives them.
/// </remarks>
internal sealed class Fast5Signal : IReadingChunkCache
{
    public const ushort VbzId = 32020;

    [ThreadStatic]
    private static Fast5Signal? _copying;

    private readonly byte[] _oneSample = new byte[sizeof(short)];
    private SignalBatch _batch = null!;
    private SignalCodec _codec;
    private int _wanted;

    static Fast5Signal()
    {
        H5Filter.Register(new Bypass(DeflateFilter.Id, new DeflateFilter()));
        H5Filter.Register(new Bypass(ShuffleFilter.Id, new ShuffleFilter()));
        H5Filter.Register(new Bypass(VbzId, null));
    }

    public void Append(NativeDataset signal, SignalBatch batch, long fileLength)
    {
        if (signal.Type is not { Class: H5DataTypeClass.FixedPoint, Size: sizeof(short) } || signal.Space.Dimensions is not [ulong count])
            throw new Damage("the signal is not a list of 16-bit integers");
        if (count > SignalBatch.MaxReadBytes / sizeof(short))
            throw Damage.TooLong();
        if (count == 0)
            return;
        if (signal.Layout.Class == H5DataLayoutClass.Chunked)
            AppendChunks(signal, count, batch);
        else if (signal.Layout.Class == H5DataLayoutClass.VirtualStorage)
            throw new Damage("the signal is a virtual data set, which is not supported");
        else if ((long)count * sizeof(short) > fileLength)
            throw Damage.WrongSampleCount();
        else
            signal.Read(MemoryMarshal.Cast<byte, short>(batch.AppendPiece(SignalCodec.Plain, (long)count * sizeof(short), (int)count)));
    }

    public Memory<byte> GetChunk(ulong chunkIndex, Func<Memory<byte>> chunkReader)
    {
        _codec = SignalCodec.Plain;
        Span<byte> stored = chunkReader().Span;
        stored.CopyTo(_batch.AppendPiece(_codec, stored.Length, _wanted));
        return _oneSample;
    }

    private void AppendChunks(NativeDataset signal, ulong count, SignalBatch batch)
    {
        ulong chunk = signal.Layout.Chunks is [> 0 and var length] ? length : throw new Damage("the signal's chunks have no length");
        Span<short> ignored = stackalloc short[1];
        (_copying, _batch) = (this, batch);
        try
        {
            for (ulong start = 0; start < count; start += chunk)
            {
                _wanted = (int)Math.Min(chunk, count - start);
                signal.Read(new H5DatasetAccess(ChunkCache: this), ignored, new HyperslabSelection(start, 1));
            }
        }
        finally
        {
            _copying = null;
        }
    }

    private void Note(ushort filter, uint[] parameters)
    {
        SignalCodec layer = (filter, parameters) switch
        {
            (DeflateFilter.Id, _) => SignalCodec.Zlib,
            (ShuffleFilter.Id, _) => SignalCodec.Shuffled,

            // VBZ's version, the size of an integer, whether they are zigzag differences, and the zstd level.
            (_, [0 or 1, sizeof(short), 1, 0, ..]) => SignalCodec.Svb32,
            (_, [0 or 1, sizeof(short), 1, ..]) => SignalCodec.Svb32 | SignalCodec.Zstd,
            _ => throw new Damage($"VBZ with the settings {string.Join(',', parameters.Take(4))} is not supported"),
        };
        if (_codec != SignalCodec.Plain && (_codec, layer) != (SignalCodec.Zlib, SignalCodec.Shuffled))
            throw new Damage("the signal's combination of HDF5 filters is not supported");
        _codec |= layer;
    }

    /// <summary>Filters are registered for the whole process, so any other user of PureHDF still gets the usual one.</summary>
    private sealed class Bypass(ushort id, IH5Filter? usual) : IH5Filter
    {
        public ushort FilterId => id;

        public string Name => usual?.Name ?? "vbz";

        private IH5Filter Usual => usual ?? throw new NotSupportedException("VBZ is only read, and only as FAST5 signal.");

        public Memory<byte> Filter(FilterInfo info)
        {
            if (_copying is null)
                return Usual.Filter(info);
            _copying.Note(id, info.Parameters);
            return info.Buffer.ToArray();
        }

        public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) =>
            Usual.GetParameters(chunkDimensions, typeSize, options);
    }
}
