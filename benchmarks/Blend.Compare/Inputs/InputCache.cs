using System.Security.Cryptography;
using System.Text;
using Blend.Compare.Running;
using Blend.Simulation;

namespace Blend.Compare.Inputs;

internal enum Compression
{
    None,
    Gzip,
    Bgzf,
}

/// <summary>The paths of one dataset's files.</summary>
internal sealed record InputFiles(string Folder, string Genome, string Reads, string ReadNames)
{
    /// <summary>The reads' ends as records of their own, for a program that cannot cut them. Only a draft assembly has them.</summary>
    public string ReadEnds => $"{Folder}/ends.fa";

    public string[] TargetNames() => [.. File.ReadLines(Genome).Where(line => line.StartsWith('>')).Select(line => line[1..])];
}

/// <summary>Generated inputs, kept between runs in one folder for each recipe.</summary>
internal sealed class InputCache(string root, double scale)
{
    private const ulong Seed = 1;
    private const int FolderNameLength = 12;

    // Changes with the generator's code, so that its old output is never taken for its new.
    private static readonly string GeneratorVersion = typeof(Genomes).Module.ModuleVersionId.ToString();

    public double Scale => scale;

    public InputFiles Prepare(Dataset unscaled, Compression compression)
    {
        Dataset dataset = unscaled.Scaled(scale);
        string digest = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(dataset.ToString())));
        string folder = Path.GetFullPath(Path.Combine(root, digest[..FolderNameLength]));
        var files = new InputFiles(folder, $"{folder}/genome.fa", $"{folder}/reads.fq", $"{folder}/names.txt");

        // Written last, so that an interrupted run leaves nothing that passes for complete.
        string stampFile = $"{folder}/recipe.txt";
        string stamp = $"{dataset.Description}\n{GeneratorVersion}\n";
        if (!File.Exists(stampFile) || File.ReadAllText(stampFile) != stamp)
        {
            Generate(dataset, files);
            File.WriteAllText(stampFile, stamp);
        }

        return compression switch
        {
            Compression.Gzip => files with { Reads = Compress("gzip", files.Reads) },
            Compression.Bgzf => files with { Reads = Compress("bgzip", files.Reads) },
            _ => files,
        };
    }

    private static void Generate(Dataset dataset, InputFiles files)
    {
        if (Directory.Exists(files.Folder))
            Directory.Delete(files.Folder, recursive: true);
        Directory.CreateDirectory(files.Folder);

        (string genome, IEnumerable<SimulatedRead> reads) = dataset.Make(new SeededRandom(Seed));
        SequenceFiles.WriteFasta(files.Genome, dataset.Targets(genome));
        using StreamWriter names = File.CreateText(files.ReadNames);
        using StreamWriter? ends = dataset is DraftAssembly ? File.CreateText(files.ReadEnds) : null;
        SequenceFiles.WriteFastq(files.Reads, reads.Select(read =>
        {
            names.WriteLine(read.Name);
            if (ends is not null)
                SequenceFiles.WriteFasta(ends, DraftAssembly.EndsOf(read));
            return read;
        }));
    }

    private static string Compress(string compressor, string plain)
    {
        string compressed = Path.ChangeExtension(plain, $"{compressor}.fq.gz");
        if (!File.Exists(compressed))
        {
            string partial = compressed + ".part";
            using (FileStream output = File.Create(partial))
                Programs.Run(compressor, ["-c", plain], Timeout.InfiniteTimeSpan, output);
            File.Move(partial, compressed);
        }

        return compressed;
    }
}
