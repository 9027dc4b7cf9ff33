using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;

namespace Blend.Simulation;

/// <summary>An invented nanopore: a table of currents, and the noisy signal that bases give in it.</summary>
public sealed class Pore
{
    /// <summary>The picoamperes in one unit of a sample.</summary>
    public const float Scale = 0.125f;

    public const int SamplingRate = 4000;

    private const string Alphabet = "ACGT";
    private const double MeanCurrent = 90, Deviation = 13, EventNoise = 1.3, SampleNoise = 2;

    private readonly double[] _currents;

    /// <summary>As in a real pore, the middle bases weigh most, so that neighbouring k-mers' currents are related.</summary>
    public Pore(SeededRandom random, int kmerLength)
    {
        KmerLength = kmerLength;
        double[] ofBase = [0.3, -0.3, -1.3, 1.3];
        _currents = new double[1 << (2 * kmerLength)];
        for (int kmer = 0; kmer < _currents.Length; kmer++)
        {
            double score = 0.4 * Normal(random);
            for (int place = 0; place < kmerLength; place++)
                score += 0.8 * ofBase[((kmer >> (2 * place)) + place) & 3] / (1 + (2 * Math.Abs(place - (kmerLength / 2))));
            _currents[kmer] = Math.Round(MeanCurrent + (Deviation * score), 3);
        }
    }

    public int KmerLength { get; }

    public IReadOnlyList<double> Currents => _currents;

    /// <summary>The pore model, as rows of a k-mer and its current.</summary>
    public string Table() =>
        string.Concat(_currents.Select((current, kmer) => $"{Spell(kmer)}\t{current.ToString(CultureInfo.InvariantCulture)}\n"));

    /// <summary>Each k-mer stays for about nine samples. Each read has an offset and a gain of its own.</summary>
    public short[] Read(SeededRandom random, string bases)
    {
        double gain = random.NextDouble(0.9, 1.1), offset = random.NextDouble(-10, 10);
        var samples = new List<short>(10 * bases.Length);
        for (int i = 0, kmer = 0; i < bases.Length; i++)
        {
            kmer = ((kmer << 2) | (Alphabet.IndexOf(bases[i]) & 3)) & (_currents.Length - 1);
            double current = ((_currents[kmer] + (EventNoise * Normal(random))) * gain) + offset;
            for (int dwell = i + 1 < KmerLength ? 0 : 1 + random.Next(9) + random.Next(9); dwell > 0; dwell--)
                samples.Add((short)((current + (SampleNoise * Normal(random))) / Scale));
        }
        return [.. samples];
    }

    /// <summary>Writes uncompressed BLOW5.</summary>
    public static void WriteBlow5(string path, IEnumerable<(string Name, short[] Samples)> reads, string flowCell = "FLO-MIN106")
    {
        byte[] header = Encoding.ASCII.GetBytes($"@flow_cell_product_code\t{flowCell}\n"
            + "#char*\tuint32_t\tdouble\tdouble\tdouble\tdouble\tuint64_t\tint16_t*\n"
            + "#read_id\tread_group\tdigitisation\toffset\trange\tsampling_rate\tlen_raw_signal\traw_signal\n");
        using var file = new BinaryWriter(File.Create(path));
        // Version 0.2.0, no compression, and one read group.
        file.Write([.. "BLOW5\x01"u8, 0, 2, 0, 0, 1, .. new byte[53]]);
        file.Write(header.Length);
        file.Write(header);
        foreach ((string name, short[] samples) in reads)
        {
            ReadOnlySpan<double> calibration = [8192, 0, 8192 * Scale, SamplingRate];
            file.Write(sizeof(ushort) + name.Length + sizeof(uint) + (4 * sizeof(double)) + sizeof(long) + (2L * samples.Length));
            file.Write((ushort)name.Length);
            file.Write(Encoding.ASCII.GetBytes(name));
            file.Write(0u);
            file.Write(MemoryMarshal.AsBytes(calibration));
            file.Write((long)samples.Length);
            file.Write(MemoryMarshal.AsBytes(samples.AsSpan()));
        }
        file.Write("5WOLB"u8);
    }

    private string Spell(int kmer) =>
        string.Concat(Enumerable.Range(1, KmerLength).Select(place => Alphabet[(kmer >> (2 * (KmerLength - place))) & 3]));

    // The sum of four uniform values is close enough to normal, and needs no transcendental function.
    private static double Normal(SeededRandom random)
    {
        ulong bits = random.NextUInt64();
        long sum = (ushort)bits + (ushort)(bits >> 16) + (ushort)(bits >> 32) + (ushort)(bits >> 48);
        return (sum - 131_070) / 37_837.0;
    }
}
