using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using Blend.Compare.Running;

namespace Blend.Compare.Inputs;

/// <summary>Cuts the reads of a BLOW5 file into pieces. It reads zlib records with svb-zd signal, slow5tools' default.</summary>
internal static class Blow5Pieces
{
    private const int FixedHeaderBytes = 64, RecordCompressionAt = 9, SignalCompressionAt = 14, EndMarkBytes = 5;

    private const string Header = "#slow5_version\t0.2.0\n#num_read_groups\t1\n@run_id\tpieces\n"
        + "#char*\tuint32_t\tdouble\tdouble\tdouble\tdouble\tuint64_t\tint16_t*\n"
        + "#read_id\tread_group\tdigitisation\toffset\trange\tsampling_rate\tlen_raw_signal\traw_signal\n";

    /// <summary>Writes every whole piece of so many samples as a read of its own, in SLOW5.</summary>
    public static void Write(string source, string destination, int samples) => File.WriteAllText(destination, Header + string.Concat(
        from read in Reads(source)
        from piece in read.Samples.Chunk(samples).Index()
        where piece.Item.Length == samples
        select $"{read.Name}_{piece.Index * samples}\t0\t{string.Join('\t', read.Calibration)}\t{samples}\t"
            + $"{string.Join(',', piece.Item)}\n"));

    private static IEnumerable<(string Name, double[] Calibration, short[] Samples)> Reads(string path)
    {
        using var file = new BinaryReader(File.OpenRead(path));
        byte[] start = file.ReadBytes(FixedHeaderBytes);
        if (start.Length < FixedHeaderBytes || !start.AsSpan().StartsWith("BLOW5"u8)
            || (start[RecordCompressionAt], start[SignalCompressionAt]) != (1, 1))
        {
            throw new CompareException($"{path} is not BLOW5 with zlib and svb-zd: convert it with slow5tools view");
        }

        file.ReadBytes(file.ReadInt32());
        while (file.BaseStream.Position < file.BaseStream.Length - EndMarkBytes)
        {
            var stored = new MemoryStream(file.ReadBytes((int)file.ReadInt64()));
            using var record = new BinaryReader(new ZLibStream(stored, CompressionMode.Decompress));
            string name = Encoding.UTF8.GetString(record.ReadBytes(record.ReadUInt16()));
            _ = record.ReadInt32(); // The read group.

            // Digitisation, offset, range and sampling rate.
            double[] calibration = MemoryMarshal.Cast<byte, double>(record.ReadBytes(4 * sizeof(double)).AsSpan()).ToArray();
            yield return (name, calibration, Unpack(record.ReadBytes((int)record.ReadInt64())));
        }
    }

    // Each sample is a zigzag-coded difference of one to four bytes. The count and two-bit codes for those lengths come first.
    private static short[] Unpack(byte[] packed)
    {
        short[] samples = new short[BitConverter.ToInt32(packed)];
        for (int i = 0, at = sizeof(int) + ((samples.Length + 3) / 4), sample = 0; i < samples.Length; i++)
        {
            int size = 1 + ((packed[sizeof(int) + (i / 4)] >> (2 * (i % 4))) & 3), zigzag = 0;
            for (int place = 0; place < size; place++)
                zigzag |= packed[at++] << (8 * place);
            sample += (zigzag >>> 1) ^ -(zigzag & 1);
            samples[i] = (short)sample;
        }
        return samples;
    }
}
