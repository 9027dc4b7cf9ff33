using System.Text;

namespace Blend.Compare.Inputs;

/// <summary>Reads FASTA, and FASTQ with four lines to a record, without the code that is being judged.</summary>
internal static class SequenceText
{
    public static IEnumerable<(string Name, string Bases)> Read(string path) => Read(() => File.OpenRead(path));

    /// <summary>A name ends at the first space, and bases are in capitals.</summary>
    public static IEnumerable<(string Name, string Bases)> Read(Func<Stream> open)
    {
        using var reader = new StreamReader(open(), bufferSize: 1 << 16);
        for (string? line = reader.ReadLine(); line is [_, ..];)
        {
            string header = line;
            var bases = new StringBuilder();
            while ((line = reader.ReadLine()) is not (null or ['>' or '+', ..]))
                bases.Append(line);
            if (header[0] == '@')
            {
                reader.ReadLine();
                line = reader.ReadLine();
            }
            yield return (header[1..].Split(' ', '\t')[0], bases.ToString().ToUpperInvariant());
        }
    }

    /// <summary>Writes FASTA with each record's bases on one line, as reads usually come.</summary>
    public static void WriteUnwrapped(string path, IEnumerable<(string Name, string Bases)> records)
    {
        using var writer = new StreamWriter(File.Create(path), bufferSize: 1 << 20);
        foreach ((string name, string bases) in records)
        {
            writer.WriteLine($">{name}");
            writer.WriteLine(bases);
        }
    }
}
