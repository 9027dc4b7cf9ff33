using Blend.Simulation;

namespace Blend.Compare.Inputs;

/// <summary>A genome and reads that are made together. The truth is each read's name, which holds its origin.</summary>
internal abstract record SimulatedDataset : Dataset
{
    public abstract (string Genome, IEnumerable<SimulatedRead> Reads) Make(SeededRandom random);

    /// <summary>The records that the reads are mapped to.</summary>
    public virtual IEnumerable<(string Name, string Bases)> Targets(string genome) => [(Contig, genome)];

    public override void Write(InputFiles files, SeededRandom random)
    {
        (string genome, IEnumerable<SimulatedRead> reads) = Make(random);
        SequenceFiles.WriteFasta(files.Genome, Targets(genome));
        files.WriteReads(reads);
    }
}

internal enum ReadSource
{
    /// <summary>A genome with the usual kinds of repeat.</summary>
    Genome,

    /// <summary>One array of 171-base units, as in a human centromere.</summary>
    Satellite,

    /// <summary>Random bases, which share not even a tandem repeat with the genome that they are mapped to.</summary>
    Foreign,

    /// <summary>The real genome of <i>E. coli</i>.</summary>
    EColi,

    /// <summary>A real stretch of human chromosome X.</summary>
    Human,
}

internal sealed record Shotgun(int GenomeLength, ErrorModel Errors, int MeanLength, double Depth) : SimulatedDataset
{
    private const int SatelliteUnit = 171;
    private const double SatelliteDivergence = 0.02;

    public ReadSource Source { get; init; }

    /// <summary>Adds adapters, foreign reads and chimeras. The genome stays the donor's own, as it is when reads are overlapped.</summary>
    public LibraryModel? Library { get; init; }

    public override string Description =>
        $"{Size(MeanLength)} reads at {Percent(Errors)}, {Depth}× of {Size(GenomeLength)}{SourceNote}";

    private string SourceNote => Source switch
    {
        ReadSource.Satellite => " of satellite",
        ReadSource.Foreign => " of another species",
        ReadSource.EColi => " of *E. coli*",
        ReadSource.Human => " of human X",
        _ => "",
    };

    public override Dataset Scaled(double scale) =>
        this with { GenomeLength = (int)(GenomeLength * (Source is ReadSource.EColi or ReadSource.Human ? Math.Min(1, scale) : scale)) };

    public override (string Genome, IEnumerable<SimulatedRead> Reads) Make(SeededRandom random)
    {
        string genome = Source switch
        {
            ReadSource.Satellite => Genomes.Satellite(random, GenomeLength, SatelliteUnit, SatelliteDivergence),
            ReadSource.EColi => DebianExamples.Bases(DebianExamples.EColi)[..GenomeLength],
            ReadSource.Human => HumanReference.Arm(GenomeLength).Bases(),
            _ => Genomes.WithRepeats(random, GenomeLength),
        };
        (string name, string sequenced) = Source == ReadSource.Foreign
            ? ("foreign", Genomes.Random(random, GenomeLength))
            : (Contig, genome);
        return (genome, Library?.Sample(random, new(name, new(sequenced, [])), Errors, MeanLength, Depth)
            ?? ReadSimulator.Sample(random, name, sequenced, Errors, MeanLength, Depth));
    }
}

/// <summary>Reads that all span the same molecule, so that every seed is frequent and every pair overlaps.</summary>
internal sealed record Amplicon(int Length, ErrorModel Errors, int Copies) : SimulatedDataset
{
    public override string Description => $"{Copies} reads of one {Size(Length)} amplicon at {Percent(Errors)}";

    public override (string Genome, IEnumerable<SimulatedRead> Reads) Make(SeededRandom random)
    {
        string molecule = Genomes.Random(random, Length);
        return (molecule, Enumerable.Range(0, Copies)
            .Select(serial => ReadSimulator.Copy(random, molecule, Errors, new(Contig, 0, Length, random.NextBool()), serial)));
    }
}

/// <summary>A perfect tandem repeat as both genome and read, where every seed matches every other.</summary>
internal sealed record TandemArray(string Unit, int Length) : SimulatedDataset
{
    public override string Description => $"{Size(Length)} of {Unit}{Unit}… against itself";

    public override (string Genome, IEnumerable<SimulatedRead> Reads) Make(SeededRandom random)
    {
        string array = string.Concat(Enumerable.Repeat(Unit, Length / Unit.Length));
        return (array, [ReadSimulator.Copy(random, array, new ErrorModel(0, 0, 0), new(Contig, 0, array.Length, false), 0)]);
    }
}

/// <summary>One read from the middle of a genome twice its length.</summary>
internal sealed record SingleRead(int Length, ErrorModel Errors) : SimulatedDataset
{
    public override string Description => $"one {Size(Length)} read at {Percent(Errors)}";

    public override (string Genome, IEnumerable<SimulatedRead> Reads) Make(SeededRandom random)
    {
        string genome = Genomes.WithRepeats(random, 2 * Length);
        return (genome, [ReadSimulator.Copy(random, genome, Errors, new(Contig, Length / 2, (Length / 2) + Length, true), 0)]);
    }
}
