using System.Globalization;
using System.Text.RegularExpressions;
using Blend.Simulation;

namespace Blend.Tests.Mapping;

/// <summary>The base of tests that map hand-built reads to a small random genome.</summary>
public abstract class MappingBench : IDisposable
{
    protected MappingBench() => Genome = Genomes.Random(Random, 60_000);

    private protected Workbench Bench { get; } = new();

    protected SeededRandom Random { get; } = new(7);

    protected string Genome { get; }

    public void Dispose()
    {
        Bench.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static (int Length, char Kind)[] Operations(string cigar) =>
        [.. Regex.Matches(cigar, @"(\d+)(\D)")
            .Select(op => (int.Parse(op.Groups[1].Value, CultureInfo.InvariantCulture), op.Groups[2].Value[0]))];

    protected static string Reverse(string bases) => Dna.ReverseComplement(bases);

    /// <summary>Replaces the bases at some positions by their transversions.</summary>
    protected static string Mutate(string bases, params IEnumerable<int> positions)
    {
        char[] letters = bases.ToCharArray();
        foreach (int at in positions)
            letters[at] = "CATG"["ACGT".IndexOf(letters[at])];
        return new string(letters);
    }

    protected string Unrelated(int length) => Genomes.Random(Random, length);

    private protected Row[] Map(string flags, string read, string? reference = null) => MapTo(flags, read, ("chr", reference ?? Genome));

    private protected Row[] MapTo(string flags, string read, params (string Name, string Bases)[] references) =>
        Bench.Run(flags, Bench.Fasta("reference.fa", references), Bench.Fasta("read.fa", ("read", read))).Rows;
}
