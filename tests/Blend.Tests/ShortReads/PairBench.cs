using Blend.Simulation;

namespace Blend.Tests.ShortReads;

/// <summary>Two random chromosomes, and ways to map reads cut from them. The second holds a copy of 400 bases of the first.</summary>
internal sealed class PairBench : IDisposable
{
    public const int Original = 10_000, Copy = 3000;

    public static readonly string One = Genomes.Random(new SeededRandom(1), 20_000);
    public static readonly string Two = Genomes.Random(new SeededRandom(2), 6000).Insert(Copy, One.Substring(Original, 400));

    public PairBench() => Reference = Files.Fasta("ref.fa", ("one", One), ("two", Two));

    public Workbench Files { get; } = new();

    public string Reference { get; set; }

    public static string Forward(int start, int length = 150) => One.Substring(start, length);

    public static string Reverse(int start, int length = 150) => Dna.ReverseComplement(Forward(start, length));

    public static string Foreign(int length = 150) => Genomes.Random(new SeededRandom(3), length);

    public static string Substituted(string bases, params IEnumerable<int> positions)
    {
        char[] letters = bases.ToCharArray();
        foreach (int at in positions)
            letters[at] = letters[at] == 'A' ? 'C' : 'A';
        return new string(letters);
    }

    /// <summary>FLAG to TLEN of a SAM record, without MAPQ.</summary>
    public static string Placement(Row row) => string.Join(' ', [.. row.Fields[1..4], .. row.Fields[5..9]]);

    public Row[] Single(string bases, string flags = "") =>
        Files.Run($"-ax sr -t1 {flags}", Reference, Files.Fasta("q.fa", ("r", bases))).Rows;

    public Row[] Pair(string first, string second, string flags = "-a") =>
        Files.Run($"-x sr -t1 {flags}", Reference, Files.Fasta("1.fa", ("r/1", first)), Files.Fasta("2.fa", ("r/2", second))).Rows;

    public void Dispose() => Files.Dispose();
}
