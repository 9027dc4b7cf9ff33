namespace Blend.Simulation;

/// <summary>What a long-read library holds besides plain fragments of its donor.</summary>
/// <param name="AdapterShare">The share of reads' ends that keep 20 to 60 bases of an adapter.</param>
/// <param name="ForeignShare">The share of reads that are random bases.</param>
/// <param name="ChimeraShare">The share of the other reads that join two unrelated fragments.</param>
public sealed record LibraryModel(double AdapterShare, double ForeignShare, double ChimeraShare)
{
    private const int ShortestAdapter = 20;

    /// <summary>The consensus step removes nearly all adapters.</summary>
    public static LibraryModel Hifi { get; } = new(AdapterShare: 0.01, ForeignShare: 0.01, ChimeraShare: 0.005);

    /// <summary>Untrimmed reads of a ligation kit.</summary>
    public static LibraryModel Ont { get; } = new(AdapterShare: 0.7, ForeignShare: 0.02, ChimeraShare: 0.02);

    /// <summary>Made up. A read starts with its last bases, and ends with their reverse complement.</summary>
    public static string Adapter { get; } = Genomes.Random(new SeededRandom(0xADA), 60);

    /// <summary>
    /// Like <see cref="ReadSimulator.Sample"/>. A read's name lists all its origins in the reference, and its own members give the first.
    /// </summary>
    public IEnumerable<SimulatedRead> Sample(SeededRandom random, Individual individual, ErrorModel errors, int meanLength, double depth)
    {
        string genome = individual.Donor.Bases;
        int serial = 0;
        for (double left = depth * genome.Length; left > 0;)
        {
            ReadOrigin[] fragments = [Fragment()];
            bool isForeign = random.NextDouble() < ForeignShare;
            if (!isForeign && random.NextDouble() < ChimeraShare)
                fragments = [fragments[0], Fragment()];

            string insert = isForeign ? Genomes.Random(random, fragments[0].Length) : string.Concat(fragments.Select(BasesOf));
            ReadOrigin[] origins = isForeign ? [] : [.. fragments.SelectMany(individual.OriginsOf)];
            if (origins.Length == 0)
                origins = [new(ReadOrigin.ForeignContig, 0, 0, IsReverse: false)];

            left -= insert.Length;
            string bases = errors.Apply(random, AdapterPart() + insert + Dna.ReverseComplement(AdapterPart()));
            (string contig, int start, int end, bool isReverse) = origins[0];
            yield return new(ReadOrigin.ToName(serial++, origins), bases, contig, start, end, isReverse);
        }

        ReadOrigin Fragment() => ReadSimulator.DrawOrigin(random, individual.Contig, genome.Length, meanLength);

        string BasesOf(ReadOrigin fragment) =>
            fragment.IsReverse ? Dna.ReverseComplement(genome[fragment.Start..fragment.End]) : genome[fragment.Start..fragment.End];

        string AdapterPart() => random.NextDouble() < AdapterShare ? Adapter[^random.Next(ShortestAdapter, Adapter.Length + 1)..] : "";
    }
}
