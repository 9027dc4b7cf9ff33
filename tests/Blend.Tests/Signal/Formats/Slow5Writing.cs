using System.Text;
using static Blend.Tests.Signal.Formats.PlainCodecs;

namespace Blend.Tests.Signal.Formats;

/// <summary>Writes each read as a group of its own, with one auxiliary field.</summary>
internal static class Slow5Writing
{
    public static string Text(TestRead[] reads) =>
        $"#slow5_version\t0.2.0\n#num_read_groups\t{reads.Length}\n{Header(reads)}" + string.Concat(reads.Select((read, group) =>
            $"{read.Name}\t{group}\t{TestRead.Digitisation}\t{read.Offset}\t{read.Range}\t{read.SamplingRate}\t{read.Samples.Length}\t"
            + $"{string.Join(',', read.Samples)}\t7\n"));

    public static byte[] Binary(TestRead[] reads, string recordCodec, string sampleCodec)
    {
        byte recordCode = (byte)Array.IndexOf(["none", "zlib", "zstd"], recordCodec);
        byte sampleCode = (byte)Array.IndexOf(["none", "svb", "exzd"], sampleCodec);
        byte[] header = Encoding.UTF8.GetBytes(Header(reads));
        return
        [
            .. "BLOW5\x01"u8, 0, 2, 0, recordCode, .. Bytes(reads.Length), sampleCode, .. new byte[49], .. Bytes(header.Length), .. header,
            .. reads.SelectMany(Record), .. "5WOLB"u8,
        ];

        byte[] Record(TestRead read, int group)
        {
            byte[] signal = sampleCodec switch
            {
                "svb" => [.. Bytes(read.Samples.Length), .. Svb32(read.Samples)],
                "exzd" => ExZd(read.Samples),
                _ => Bytes(read.Samples),
            };
            byte[] record =
            [
                .. Bytes((ushort)read.Name.Length), .. Encoding.UTF8.GetBytes(read.Name), .. Bytes(group),
                .. Bytes(TestRead.Digitisation, read.Offset, read.Range, read.SamplingRate),
                .. Bytes<long>(sampleCodec == "none" ? read.Samples.Length : signal.Length), .. signal, 7,
            ];
            record = recordCodec switch { "zlib" => Zlib(record), "zstd" => Zstd(record), _ => record };
            return [.. Bytes<long>(record.Length), .. record];
        }
    }

    private static string Header(TestRead[] reads) =>
        $"@flow_cell_product_code\t{string.Join('\t', reads.Select(read => read.FlowCell))}\n"
        + $"@sequencing_kit\t{string.Join('\t', reads.Select(read => read.Kit is "" ? "." : read.Kit))}\n"
        + "#char*\tuint32_t\tdouble\tdouble\tdouble\tdouble\tuint64_t\tint16_t*\tuint8_t\n"
        + "#read_id\tread_group\tdigitisation\toffset\trange\tsampling_rate\tlen_raw_signal\traw_signal\tstart_mux\n";
}
