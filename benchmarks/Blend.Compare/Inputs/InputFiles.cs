using Blend.Simulation;

namespace Blend.Compare.Inputs;

/// <summary>The paths of one dataset's files.</summary>
internal sealed record InputFiles(string Folder, string Genome, IReadOnlyList<string> Reads)
{
    /// <summary>What a case's flags call the annotation of spliced reads.</summary>
    public const string GenesName = "genes.bed";

    /// <summary>A line for each read, which starts with its name.</summary>
    public string Truth => $"{Folder}/truth.txt";

    public string Genes => $"{Folder}/{GenesName}";

    /// <summary>The reads' ends as records of their own, for a program that cannot cut them. Only draft assemblies have them.</summary>
    public string ReadEnds => $"{Folder}/ends.fa";

    /// <summary>Where minimap2 puts the reads, for datasets that take that as the truth.</summary>
    public string Origins => $"{Folder}/origins.paf";

    public string[] TruthLines() => File.ReadAllLines(Truth);

    public string[] TargetNames() => [.. File.ReadLines(Genome).Where(line => line.StartsWith('>')).Select(line => line[1..])];

    /// <summary>Writes one of the files of reads, and adds their names to the truth.</summary>
    public void WriteReads(IEnumerable<SimulatedRead> reads, int file = 0)
    {
        using StreamWriter names = File.AppendText(Truth);
        SequenceFiles.WriteFastq(Reads[file], reads.Select(read =>
        {
            names.WriteLine(read.Name);
            return read;
        }));
    }
}
