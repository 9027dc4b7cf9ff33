using System.IO.Compression;

namespace Blend.Simulation;

/// <summary>FASTA and FASTQ writers. A path that ends in <c>.gz</c> is compressed.</summary>
public static class SequenceFiles
{
    private const int FastaLineLength = 80;
    private const int BufferLength = 1 << 16;

    // Aligners do not weigh qualities, and a constant one keeps committed samples small.
    private const char Quality = '5';

    public static void WriteFasta(string path, params IEnumerable<(string Name, string Bases)> sequences)
    {
        using TextWriter writer = Create(path);
        WriteFasta(writer, sequences);
    }

    public static void WriteFasta(TextWriter writer, params IEnumerable<(string Name, string Bases)> sequences)
    {
        foreach ((string name, string bases) in sequences)
        {
            WriteLine(writer, $">{name}");
            for (int start = 0; start < bases.Length; start += FastaLineLength)
                WriteLine(writer, bases.AsSpan(start, Math.Min(FastaLineLength, bases.Length - start)));
        }
    }

    public static void WriteFastq(string path, IEnumerable<SimulatedRead> reads)
    {
        using TextWriter writer = Create(path);
        WriteFastq(writer, reads);
    }

    public static void WriteFastq(TextWriter writer, IEnumerable<SimulatedRead> reads)
    {
        string qualities = "";
        foreach (SimulatedRead read in reads)
        {
            if (qualities.Length < read.Bases.Length)
                qualities = new string(Quality, 2 * read.Bases.Length);
            WriteLine(writer, $"@{read.Name}");
            WriteLine(writer, read.Bases);
            WriteLine(writer, "+");
            WriteLine(writer, (read.Qualities ?? qualities).AsSpan(0, read.Bases.Length));
        }
    }

    private static void WriteLine(TextWriter writer, ReadOnlySpan<char> text)
    {
        writer.Write(text);
        writer.Write('\n');
    }

    private static StreamWriter Create(string path)
    {
        Stream stream = File.Create(path);
        if (path.EndsWith(".gz", StringComparison.Ordinal))
            stream = new GZipStream(stream, CompressionLevel.Optimal);
        return new StreamWriter(stream, bufferSize: BufferLength);
    }
}
