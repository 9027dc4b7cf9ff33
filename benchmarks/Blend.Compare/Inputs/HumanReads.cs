using Blend.Simulation;

namespace Blend.Compare.Inputs;

/// <summary>Reads simulated from the real part of a human reference.</summary>
/// <param name="Genome">What they come from and are mapped to.</param>
/// <param name="Count">How many reads, or pairs.</param>
/// <param name="Errors">How they differ from it.</param>
internal abstract record HumanReads(HumanReference Genome, int Count, ErrorModel Errors) : Dataset
{
    public override Dataset Reference => Genome;

    public override Dataset Scaled(double scale) => this with { Genome = Genome.Scaled(scale), Count = Math.Max(1, (int)(Count * scale)) };

    protected IEnumerable<SimulatedRead> Sample(SeededRandom random, int meanLength) =>
        ReadSimulator.Sample(random, Contig, Genome.Bases(), Errors, meanLength, double.PositiveInfinity).Take(Count);
}

/// <summary>Long reads of a donor with variants, as a sequencer delivers them: gzipped, with qualities.</summary>
internal sealed record LongReads(
    HumanReference Genome, int Count, ErrorModel Errors, QualityModel Qualities, LibraryModel Library, int MeanLength)
    : HumanReads(Genome, Count, Errors)
{
    public override string Description => $"{Count:N0} reads of {Size(MeanLength)} at {Percent(Errors)}";

    public override IReadOnlyList<string> ReadFiles => ["reads.fq.gz"];

    public override void Write(InputFiles files, SeededRandom random) => files.WriteReads(
        Library.Sample(random, Individual.Draw(random, Contig, Genome.Bases()), Errors, MeanLength, double.PositiveInfinity)
            .Take(Count).Select(read => Qualities.Apply(random, read)));
}

/// <summary>Short reads as a sequencer delivers them. Single ones are the first mates of the pairs.</summary>
internal sealed record ShortReadSet(HumanReference Genome, int Count, ErrorModel Errors, int Length, bool ArePaired)
    : HumanReads(Genome, Count, Errors)
{
    public override string Description => $"{Count:N0} {(ArePaired ? "pairs of 2 ×" : "reads of")} {Length} at {Percent(Errors)}";

    public override IReadOnlyList<string> ReadFiles => ArePaired ? ["1.fq.gz", "2.fq.gz"] : ["1.fq.gz"];

    public override void Write(InputFiles files, SeededRandom random)
    {
        string genome = Genome.Bases();
        (SimulatedRead First, SimulatedRead Second)[] pairs =
            [.. Enumerable.Range(0, Count).Select(serial => ReadSimulator.Pair(random, Contig, genome, Errors, Length, serial))];
        files.WriteReads(pairs.Select(pair => QualityModel.Illumina.Apply(random, pair.First)));
        if (ArePaired)
            files.WriteReads(pairs.Select(pair => QualityModel.Illumina.Apply(random, pair.Second)), file: 1);
    }
}

/// <summary>Reads with clustered structural variants; given a length, short ones without any. The truth lists their pieces.</summary>
internal sealed record HardReads(HumanReference Genome, int Count, ErrorModel Errors, int? ShortLength = null)
    : HumanReads(Genome, Count, Errors)
{
    public override string Description =>
        $"{(ShortLength is null ? "Clustered variants" : $"About {ShortLength} bases")}, {Percent(Errors)}";

    public override IReadOnlyList<string> ReadFiles => ["reads.fa"];

    public override void Write(InputFiles files, SeededRandom random)
    {
        EventRead[] reads = ShortLength is int length
            ? [.. Sample(random, length).Select(read =>
                new EventRead(read.Name, read.Bases, [new(0, read.Bases.Length, read.Start, read.End, read.IsReverse, "start")]))]
            : [.. EventReads.From(random, Genome.Bases(), Errors, Count)];
        SequenceFiles.WriteFasta(files.Reads[0], reads.Select(read => (read.Name, read.Bases)));
        File.WriteAllLines(files.Truth, reads.Select(read => $"{read.Name}\t{System.Text.Json.JsonSerializer.Serialize(read.Pieces)}"));
    }
}

/// <summary>Whole cDNAs of made-up genes; given a length, short parts of them, perhaps in pairs. The truth lists their introns.</summary>
internal sealed record Transcripts(HumanReference Genome, int Count, ErrorModel Errors, int? ShortLength = null, bool ArePaired = false)
    : HumanReads(Genome, Count, Errors)
{
    public override string Description =>
        $"{Count:N0} {(ShortLength is null ? "cDNAs" : $"{(ArePaired ? "pairs of 2 ×" : "reads of")} {ShortLength}")}"
        + $" at {Percent(Errors)}";

    public override IReadOnlyList<string> ReadFiles => ArePaired ? ["1.fa", "2.fa"] : ["reads.fa"];

    public override void Write(InputFiles files, SeededRandom random)
    {
        string genome = Genome.Bases();
        Gene[] genes = [.. Gene.LayOver(random, genome)];
        SplicedRead[][] fragments = [.. Enumerable.Range(0, Count).Select(_ => Draw(genes[random.Next(genes.Length)]))];
        File.WriteAllLines(files.Genes, genes.Select((gene, serial) => gene.ToBed12(Contig, $"gene{serial}")));
        for (int file = 0; file < ReadFiles.Count; file++)
        {
            // PAF tells mates apart only by their names.
            string ending = ArePaired ? $"/{file + 1}" : "";
            (string Name, SplicedRead Read)[] reads = [.. fragments.Select((mates, serial) => ($"r{serial}{ending}", mates[file]))];
            SequenceFiles.WriteFasta(files.Reads[file], reads.Select(one => (one.Name, one.Read.Bases)));
            File.AppendAllLines(files.Truth, reads.Select(one =>
                string.Join('\t', one.Read.Introns.Select(intron => $"{intron.Start}-{intron.End}").Prepend(one.Name))));
        }

        SplicedRead[] Draw(Gene gene)
        {
            if (ShortLength is not int length)
                return [gene.LongRead(random, genome, Errors)];
            if (!ArePaired)
                return [gene.ShortRead(random, genome, Errors, length)];
            (SplicedRead first, SplicedRead second) = gene.Pair(random, genome, Errors, length);
            return [first, second];
        }
    }
}
