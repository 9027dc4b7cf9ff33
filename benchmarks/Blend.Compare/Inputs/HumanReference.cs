using Blend.Simulation;

namespace Blend.Compare.Inputs;

/// <summary>A stretch of the first 70 Mb of human chromosome X (GRCh37) with the gaps closed, and made-up siblings of it.</summary>
internal sealed record HumanReference(int Start, int Length, int Siblings = 0) : Dataset
{
    // Enough to hold some repeats, and the longest read or gene.
    private const int LeastLength = 400_000;

    private static readonly WeakReference<string?> Chromosome = new(null);

    /// <summary>All of it, in a genome of human size.</summary>
    public static HumanReference WholeGenome { get; } = new(Start: 0, Length: 66_000_000, Siblings: 46);

    /// <summary>The centromere's satellites and their surroundings.</summary>
    public static HumanReference Centromere { get; } = new(Start: 52_000_000, Length: 12_000_000);

    public override string Description =>
        $"{Size(Length)} of human X" + (Siblings == 0 ? "" : $" in a genome of {Size((Siblings + 1L) * Length)}");

    public override IReadOnlyList<string> ReadFiles => [];

    /// <summary>An ordinary stretch of the short arm.</summary>
    public static HumanReference Arm(int length) => new(Start: 20_000_000, length);

    public override HumanReference Scaled(double scale)
    {
        int length = Math.Clamp((int)(Length * scale), LeastLength, Length);
        return this with { Start = Start + ((Length - length) / 2), Length = length };
    }

    public string Bases()
    {
        if (!Chromosome.TryGetTarget(out string? bases))
            Chromosome.SetTarget(bases = DebianExamples.Bases(DebianExamples.HumanX));
        return bases.Substring(Start, Length);
    }

    public override void Write(InputFiles files, SeededRandom random) => SequenceFiles.WriteFasta(files.Genome, Contigs(random));

    private IEnumerable<(string Name, string Bases)> Contigs(SeededRandom random)
    {
        string real = Bases();
        yield return (Contig, real);
        SiblingChromosomes? siblings = null;
        for (int number = 1; number <= Siblings; number++)
            yield return ($"sibling{number}", (siblings ??= new(real)).Make(random));
    }
}
