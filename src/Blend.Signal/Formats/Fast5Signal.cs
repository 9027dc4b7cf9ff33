using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.Filters;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace Blend.Signal.Formats;

/// <summary>Copies a FAST5 signal's chunks into a batch while they are still compressed.</summary>
/// <remarks>
/// PureHDF has no call that gives a stored chunk. So this asks for one sample of each chunk, and stands in for the chunk cache
/// and the filters: the first filter to run takes the bytes as they are, or the cache does if the chunk has no filter.
/// </remarks>
internal sealed class Fast5Signal(GuardedStream stream) : IReadingChunkCache
{
    private const ushort VbzId = 32020;

    [ThreadStatic]
    private static Fast5Signal? _copying;

    private readonly byte[] _oneSample = new byte[sizeof(short)];
    private SignalBatch _batch = null!;
    private SignalCodec _codec;

    static Fast5Signal()
    {
        H5Filter.Register(new Bypass(DeflateFilter.Id, new DeflateFilter()));
        H5Filter.Register(new Bypass(ShuffleFilter.Id, new ShuffleFilter()));
        H5Filter.Register(new Bypass(VbzId, null));
    }

    public void Append(NativeDataset signal, SignalBatch batch)
    {
        if (signal.Type is not { Class: H5DataTypeClass.FixedPoint, Size: sizeof(short) } || signal.Space.Dimensions is not [ulong count])
            throw new Damage("the signal is not a list of 16-bit integers");
        if (count > SignalBatch.MaxReadBytes / sizeof(short))
            throw Damage.TooLong();
        if (count == 0)
            return;
        if (signal.Layout.Class == H5DataLayoutClass.Chunked)
            AppendChunks(signal, (int)count, batch);
        else if (signal.Layout.Class == H5DataLayoutClass.VirtualStorage)
            throw new Damage("the signal is a virtual data set, which is not supported");
        else
            AppendWhole(signal, (int)count, batch);
    }

    public Memory<byte> GetChunk(ulong chunkIndex, Func<Memory<byte>> chunkReader)
    {
        Span<byte> chunk = chunkReader().Span;
        if (_codec == SignalCodec.Plain)
        {
            CheckWasStored(chunk.Length);
            chunk.CopyTo(_batch.Append(chunk.Length));
        }
        return _oneSample;
    }

    private void AppendWhole(NativeDataset signal, int count, SignalBatch batch)
    {
        int start = batch.ByteCount, length = count * sizeof(short);
        if (length > stream.Length)
            throw Damage.WrongSampleCount();
        signal.Read(MemoryMarshal.Cast<byte, short>(batch.Append(length)));
        if (signal.Layout.Class != H5DataLayoutClass.Compact)
            CheckWasStored(length);
        batch.EndPiece(start, SignalCodec.Plain, count);
    }

    private void AppendChunks(NativeDataset signal, int count, SignalBatch batch)
    {
        long chunk = signal.Layout.Chunks is [> 0 and <= SignalBatch.MaxReadBytes / sizeof(short) and var length]
            ? (long)length
            : throw new Damage("the length of the signal's chunks is damaged");
        Span<short> ignored = stackalloc short[1];
        (_copying, _batch) = (this, batch);
        try
        {
            for (long sample = 0; sample < count; sample += chunk)
            {
                int start = batch.ByteCount;
                _codec = SignalCodec.Plain;
                stream.RenewAllowance();
                signal.Read(new H5DatasetAccess(ChunkCache: this), ignored, new HyperslabSelection((ulong)sample, 1));
                batch.EndPiece(start, _codec, (int)Math.Min(chunk, count - sample));
            }
        }
        finally
        {
            _copying = null;
        }
    }

    // HDF5 makes up fill values for data that it cannot find, which would pass for a flat signal.
    private void CheckWasStored(int length)
    {
        if (stream.LastReadLength != length)
            throw new Damage("part of the signal is missing");
    }

    private void Take(ushort filter, uint[] parameters, ReadOnlySpan<byte> bytes)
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
        if (_codec == SignalCodec.Plain)
            bytes.CopyTo(_batch.Append(bytes.Length));
        else if ((_codec, layer) != (SignalCodec.Zlib, SignalCodec.Shuffled))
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
            _copying.Take(id, info.Parameters, info.Buffer.Span);
            return _copying._oneSample;
        }

        public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) =>
            Usual.GetParameters(chunkDimensions, typeSize, options);
    }
}
