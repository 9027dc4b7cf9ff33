using Blend.Simulation;

namespace Blend.Tests.Baseline;

/// <summary>
/// A made-up genome of 21 Mb. chr1 has interspersed repeats, microsatellites and duplications. chr2 adds what is hardest to place: near
/// and exact copies of parts of chr1, and a satellite.
/// </summary>
internal sealed class BaselineGenome
{
    private const int Long = 20_000_000, Short = 1_000_000, CopyLength = 20_000, SatelliteLength = 60_000;

    private static readonly double[] CopyDivergences = [0, 0.001, 0.005, 0.02, 0.05];

    private readonly Gene[] _genes;
    private readonly int _satelliteStart;

    public BaselineGenome()
    {
        var random = new SeededRandom(27);
        string all = Genomes.WithRepeats(random, Long + (2 * Short));
        string copies = string.Concat(CopyDivergences.Select((divergence, copy) =>
            ErrorModel.Divergence(divergence).Apply(random, all.Substring((copy + 1) * Short, CopyLength))));
        _satelliteStart = copies.Length + (Short / 4);
        Chr1 = all[..Long];
        Chr2 = (copies + all[Long..^Short]).Insert(_satelliteStart, Genomes.Satellite(random, SatelliteLength, 171, 0.02));
        // No duplication reaches into this part. No mapper could tell a read of one from a read of its twin in the reference.
        Absent = all[^(Short / 2)..];
        _genes = [.. Gene.LayOver(random, Chr1[..(6 * Short)])];
    }

    public string Chr1 { get; }

    public string Chr2 { get; }

    /// <summary>What the reference lacks. It has the same families of repeats, so its reads find relatives.</summary>
    public string Absent { get; }

    /// <summary>Of a hundred stretches, 15 lie in the copies, 5 in the satellite and 10 outside the reference.</summary>
    public (ReadOrigin Origin, string Bases) Stretch(SeededRandom random, int length) => random.Next(100) switch
    {
        < 5 => (new("nowhere", 0, length, false), Genomes.Random(random, length)),
        < 10 => Cut(random, "absent", Absent, 0, Absent.Length, length),
        < 15 => Cut(random, "chr2", Chr2, _satelliteStart, SatelliteLength, length),
        < 30 => Cut(random, "chr2", Chr2, 0, CopyDivergences.Length * CopyLength, length),
        _ => Cut(random, "chr1", Chr1, 0, Long, length),
    };

    /// <summary>Part of a transcript, with its gene as its origin. One in five is unspliced, as <see cref="Stretch"/> draws it.</summary>
    public (ReadOrigin Origin, string Bases) Transcript(SeededRandom random, int length)
    {
        if (random.Next(5) == 0)
            return Stretch(random, length);
        Gene gene = _genes[random.Next(_genes.Length)];
        return (new("chr1", gene.Exons[0].Start, gene.Exons[^1].End, false), gene.ShortRead(random, Chr1, new(0, 0, 0), length).Bases);
    }

    /// <summary>A stretch of the 600 kb around the satellite, so that a few thousand reads overlap. One in twenty is foreign.</summary>
    public (ReadOrigin Origin, string Bases) Locus(SeededRandom random, int length) => random.Next(20) == 0
        ? Cut(random, "absent", Absent, 0, Absent.Length, length)
        : Cut(random, "chr2", Chr2, 0, 600_000, length);

    private static (ReadOrigin, string) Cut(SeededRandom random, string name, string contig, int from, int room, int length)
    {
        int start = from + random.Next(room - length);
        var origin = new ReadOrigin(name, start, start + length, random.NextBool());
        return (origin, origin.IsReverse ? Dna.ReverseComplement(contig[start..origin.End]) : contig[start..origin.End]);
    }
}
