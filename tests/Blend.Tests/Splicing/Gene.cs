using System.Text.RegularExpressions;
using Blend.Simulation;

namespace Blend.Tests.Splicing;

/// <summary>A gene on the plus strand of a sequence of its own, from exons and introns in turn.</summary>
internal sealed partial class Gene(params string[] parts)
{
    public const int Start = 1000;

    public string Locus { get; } =
        Genomes.Random(new SeededRandom(901), Start) + string.Concat(parts) + Genomes.Random(new SeededRandom(902), Start);

    public string Transcript { get; } = string.Concat(parts.Where((_, i) => i % 2 == 0));

    public string Cigar { get; } = string.Concat(parts.Select((part, i) => $"{part.Length}{"MN"[i % 2]}"));

    public (int Start, int End)[] Introns => IntronsOf(Start, Cigar);

    /// <summary>An exon that starts and ends with C, so that no intron beside it can slide.</summary>
    public static string Exon(SeededRandom random, int length) => $"C{Genomes.Random(random, length - 2)}C";

    public static string Intron(SeededRandom random, int length, string donor = "GTAAGT", string acceptor = "TTTCAG") =>
        donor + Genomes.Random(random, length - donor.Length - acceptor.Length) + acceptor;

    /// <summary>A gene with GT-AG introns, from the lengths of its parts.</summary>
    public static Gene Of(SeededRandom random, params int[] lengths) =>
        new([.. lengths.Select((length, i) => i % 2 == 0 ? Exon(random, length) : Intron(random, length))]);

    /// <summary>The introns of a SAM record.</summary>
    public static (int Start, int End)[] IntronsOf(Row row) => IntronsOf(row.Number(3) - 1, row[5]);

    private static (int Start, int End)[] IntronsOf(int at, string cigar)
    {
        List<(int, int)> introns = [];
        foreach (string op in Operation().Matches(cigar).Select(match => match.Value))
        {
            int length = int.Parse(op[..^1], System.Globalization.CultureInfo.InvariantCulture);
            if (op[^1] == 'N')
                introns.Add((at, at + length));
            at += length;
        }
        return [.. introns];
    }

    [GeneratedRegex(@"\d+[MDN]")]
    private static partial Regex Operation();
}

/// <summary>Maps single reads to small references.</summary>
public abstract class SpliceBench : IDisposable
{
    private protected Workbench Bench { get; } = new();

    private protected SeededRandom Random { get; } = new(5);

    public void Dispose()
    {
        Bench.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected Row[] MapAll(string flags, string locus, params IEnumerable<string> reads)
    {
        string queries = Bench.Fasta("reads.fa", reads.Select((read, i) => ($"r{i}", read)));
        return Bench.Run($"-t1 -a {flags}", Bench.Fasta("genome.fa", ("chr", locus)), queries).Rows;
    }

    private protected Row Map(string flags, Gene gene, string? read = null) =>
        MapAll(flags, gene.Locus, read ?? gene.Transcript).Should().ContainSingle().Subject;
}
