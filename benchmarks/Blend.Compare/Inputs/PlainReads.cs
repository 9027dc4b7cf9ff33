using Blend.Simulation;

namespace Blend.Compare.Inputs;

/// <summary>A real genome that several sets of reads share.</summary>
internal sealed record RealGenome(ExampleFile File) : Dataset
{
    public override string Description => Path.GetFileName(File.Path);

    public override IReadOnlyList<string> ReadFiles => [];

    public override void Write(InputFiles files, SeededRandom random) => File.Unpack(files.Genome);
}

/// <summary>Reads of one length from a real genome, with even errors. A FASTQ file has varied qualities.</summary>
internal sealed record PlainReads(ExampleFile Genome, int Count, int Length, double ErrorRate, string FileName = "reads.fa") : Dataset
{
    private static readonly QualityModel Qualities = new("+5:?DI");

    public override string Description => $"{Count:N0} reads of {Size(Length)} at {Percent(EvenErrors(ErrorRate))} in {FileName}";

    public override Dataset Reference => new RealGenome(Genome);

    public override IReadOnlyList<string> ReadFiles => [FileName];

    public override PlainReads Scaled(double scale) => this with { Count = Math.Max(1, (int)(Count * scale)) };

    public override void Write(InputFiles files, SeededRandom random)
    {
        string genome = DebianExamples.Bases(Genome);
        IEnumerable<SimulatedRead> reads =
            from serial in Enumerable.Range(0, Count)
            let start = random.Next(genome.Length - Length)
            let origin = new ReadOrigin(Contig, start, start + Length, random.NextBool())
            select ReadSimulator.Copy(random, genome, EvenErrors(ErrorRate), origin, serial) with { Name = $"read{serial} 1:N:0" };
        if (FileName.EndsWith(".fa", StringComparison.Ordinal))
            SequenceText.WriteUnwrapped(files.Reads[0], reads.Select(read => (read.Name, read.Bases)));
        else
            SequenceFiles.WriteFastq(files.Reads[0], reads.Select(read => Qualities.Apply(random, read)));
    }
}

/// <summary>Every other piece of the real nanopore reads of <i>E. coli</i>, as adaptive sampling would see their starts.</summary>
internal sealed record RealChunks(int Length) : Dataset
{
    public override string Description => $"Real nanopore reads in pieces of {Length} bases";

    public override Dataset Reference => new RealGenome(DebianExamples.EColi);

    public override IReadOnlyList<string> ReadFiles => ["reads.fa"];

    public override void Write(InputFiles files, SeededRandom random) => SequenceText.WriteUnwrapped(files.Reads[0],
        DebianExamples.EColiOnt.Records().SelectMany(read => read.Bases.Chunk(2 * Length)).Where(pair => pair.Length > Length)
            .Select((pair, serial) => ($"{serial}", new string(pair, 0, Length))));
}
