using Blend.Simulation;

namespace Blend.Compare.Inputs;

/// <summary>Reads of a genome of which only short contigs are known, with gaps between them. A contig is named as a read is.</summary>
internal sealed record DraftAssembly(Shotgun Reads) : SimulatedDataset
{
    public const int EndLength = 1000;

    /// <summary>What the name of a cut end has after that of its read.</summary>
    public const string LeftSuffix = "/L", RightSuffix = "/R";

    private const int ShortestContig = 500, LongestContig = 5_000, LongestGap = 800;

    public override string Description => $"{Reads.Description} in contigs of up to {Size(LongestContig)}";

    public static (string Name, string Bases)[] EndsOf(SimulatedRead read)
    {
        int length = Math.Min(EndLength, read.Bases.Length);
        return [(read.Name + LeftSuffix, read.Bases[..length]), (read.Name + RightSuffix, read.Bases[^length..])];
    }

    public override Dataset Scaled(double scale) => new DraftAssembly((Shotgun)Reads.Scaled(scale));

    public override (string Genome, IEnumerable<SimulatedRead> Reads) Make(SeededRandom random) => Reads.Make(random);

    public override void Write(InputFiles files, SeededRandom random)
    {
        (string genome, IEnumerable<SimulatedRead> reads) = Make(random);
        SequenceFiles.WriteFasta(files.Genome, Targets(genome));
        using StreamWriter ends = File.CreateText(files.ReadEnds);
        files.WriteReads(reads.Select(read =>
        {
            SequenceFiles.WriteFasta(ends, EndsOf(read));
            return read;
        }));
    }

    public override IEnumerable<(string Name, string Bases)> Targets(string genome)
    {
        var random = new SeededRandom((ulong)genome.Length);
        for (int start = 0, serial = 0; start < genome.Length; serial++)
        {
            int end = Math.Min(genome.Length, start + random.Next(ShortestContig, LongestContig));
            var origin = new ReadOrigin(Contig, start, end, random.NextBool());
            yield return (origin.ToName(serial), origin.IsReverse ? Dna.ReverseComplement(genome[start..end]) : genome[start..end]);
            start = end + random.Next(LongestGap);
        }
    }
}
