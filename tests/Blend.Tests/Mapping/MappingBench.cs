using System.Globalization;
using System.Text.RegularExpressions;
using Blend.Hits;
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

    /// <summary>The insertions and deletions of a PAF record that have at least some length.</summary>
    private protected static (int Length, char Kind)[] Indels(Row row, int shortest) =>
        [.. Operations(row.Tag("cg") ?? "").Where(op => op.Kind is 'I' or 'D' && op.Length >= shortest)];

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

    protected string Diverged(string bases, double rate) => ErrorModel.Divergence(rate).Apply(Random, bases);

    protected string EitherStrand(string bases) => Random.NextBool() ? Reverse(bases) : bases;

    private protected Row[] Map(string flags, string read, string? reference = null) => MapTo(flags, read, ("chr", reference ?? Genome));

    private protected Row[] MapTo(string flags, string read, params (string Name, string Bases)[] references) =>
        Bench.Run(flags, Bench.Fasta("reference.fa", references), Bench.Fasta("read.fa", ("read", read))).Rows;

    private protected Row[] MapWith(Shortcuts shortcuts, string flags, string read, params (string Name, string Bases)[] references) =>
        Bench.RunWith(shortcuts, flags, Bench.Fasta("reference.fa", references), Bench.Fasta("read.fa", ("read", read)));

    /// <summary>The records of each read, in the order of the reads.</summary>
    private protected Row[][] MapEach(string flags, IEnumerable<string> reads, params (string Name, string Bases)[] references)
    {
        (string Name, string)[] named = [.. reads.Select((read, i) => ($"r{i}", read))];
        ILookup<string, Row> rows =
            Bench.Run(flags, Bench.Fasta("reference.fa", references), Bench.Fasta("reads.fa", named)).Rows.ToLookup(row => row[0]);
        return [.. named.Select(read => rows[read.Name].ToArray())];
    }
}
