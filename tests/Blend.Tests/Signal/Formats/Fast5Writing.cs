using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.Filters;
using PureHDF.VOL.Native;
using static Blend.Tests.Signal.Formats.PlainCodecs;

namespace Blend.Tests.Signal.Formats;

internal static class Fast5Writing
{
    private const ushort VbzId = 32020, SpareId = 0x7D15;
    private const int ChunkLength = 256;

    // Filters are process-wide and the reader has VBZ's number, so the encoder takes a spare one, which Save then replaces.
    static Fast5Writing() => H5Filter.Register(new VbzEncoder());

    public static byte[] Multi(TestRead[] reads, string storage)
    {
        var file = new H5File();
        foreach (TestRead read in reads)
        {
            H5Group group = Facts(read);
            group["Raw"] = Raw(read, storage);
            group.Attributes["run_id"] = read.FlowCell;
            file[$"read_{read.Name}"] = group;
        }
        return Save(file);
    }

    public static byte[] Single(TestRead read, string storage) => Save(new H5File
    {
        ["Raw"] = new H5Group { ["Reads"] = new H5Group { ["Read_7"] = Raw(read, storage) } },
        ["UniqueGlobalKey"] = Facts(read),
    });

    public static byte[] Save(H5File file)
    {
        using var stream = new MemoryStream();
        file.Write(stream, new H5WriteOptions(PreferCompactDatasetLayout: false));
        byte[] bytes = stream.ToArray();
        for (int place = 0; place + 8 < bytes.Length; place++)
        {
            if (BitConverter.ToUInt16(bytes, place) == SpareId && bytes.AsSpan(place + 8).StartsWith("vbz"u8))
                Bytes(VbzId).CopyTo(bytes, place);
        }
        return bytes;
    }

    // The numbers have several types, as they do in the files of different converters.
    private static H5Group Facts(TestRead read) => new()
    {
        ["channel_id"] = new H5Group
        {
            Attributes = new()
            {
                ["digitisation"] = (int)TestRead.Digitisation,
                ["offset"] = read.Offset,
                ["range"] = read.Range,
                ["sampling_rate"] = $"{read.SamplingRate}",
            },
        },
        ["tracking_id"] = new H5Group { Attributes = new() { ["flow_cell_product_code"] = read.FlowCell } },
        ["context_tags"] = new H5Group { Attributes = read.Kit is "" ? [] : new() { ["sequencing_kit"] = read.Kit } },
    };

    private static H5Group Raw(TestRead read, string storage)
    {
        List<H5Filter> filters = storage switch
        {
            "zlib" or "unwritten" => [DeflateFilter.Id],
            "shuffled" => [ShuffleFilter.Id, DeflateFilter.Id],
            "checksummed" => [DeflateFilter.Id, Fletcher32Filter.Id],
            "vbz" => [SpareId],
            _ => [],
        };
        var creation = new H5DatasetCreation(Filters: filters);
        object signal = storage == "unwritten" ? new H5Dataset<short[]>([(ulong)read.Samples.Length], [ChunkLength], creation)
            : storage == "whole" || read.Samples.Length == 0 ? read.Samples
            : new H5Dataset(read.Samples, [(uint)Math.Min(ChunkLength, read.Samples.Length)], datasetCreation: creation);
        return new H5Group { ["Signal"] = signal, Attributes = new() { ["read_id"] = read.Name } };
    }

    private sealed class VbzEncoder : IH5Filter
    {
        public ushort FilterId => SpareId;

        public string Name => "vbz";

        public Memory<byte> Filter(FilterInfo info) => (byte[])
            [.. Bytes(info.Buffer.Length), .. Zstd(Svb32(MemoryMarshal.Cast<byte, short>(info.Buffer.Span).ToArray()))];

        public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) => [0, 2, 1, 1];
    }
}
