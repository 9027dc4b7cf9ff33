using System.Text;

namespace Blend.Simulation;

/// <summary>A stretch of a read that was copied from the genome.</summary>
/// <param name="After">The event just before it, or "start".</param>
public sealed record TruePiece(int ReadStart, int ReadEnd, int TargetStart, int TargetEnd, bool IsReverse, string After)
{
    public int Length => ReadEnd - ReadStart;
}

/// <summary>A read and the truth about it.</summary>
public sealed record EventRead(string Name, string Bases, IReadOnlyList<TruePiece> Pieces);

/// <summary>Reads that hold random mixtures of structural variants, close together and close to the read's ends.</summary>
public static class EventReads
{
    // No read strays farther from its start than its events and pieces add up to.
    private const int Room = 50_000;

    private static readonly string[] Kinds = ["deletion", "insertion", "copy", "inversion", "duplication", "replacement", "chimera"];

    public static IEnumerable<EventRead> From(SeededRandom random, string genome, ErrorModel errors, int count) =>
        Enumerable.Range(0, count).Select(number => One(random, genome, errors, $"r{number}"));

    private static EventRead One(SeededRandom random, string genome, ErrorModel errors, string name)
    {
        (StringBuilder read, List<TruePiece> pieces) = (new(), []);
        int at = Anywhere();
        Copy(random.Next(1000, 4000), false, "start");
        for (int events = random.Next(1, 5); events > 0; events--)
        {
            string kind = Kinds[random.Next(Kinds.Length)];
            int size = Size();
            if (kind is "insertion" or "replacement")
                read.Append(Genomes.Random(random, Size()));
            else if (kind == "copy")
                read.Append(errors.Apply(random, genome.Substring(Anywhere(), size)));
            else if (kind == "inversion")
                Copy(size, true, kind);
            at = kind switch { "deletion" or "replacement" => at + size, "duplication" => at - size, "chimera" => Anywhere(), _ => at };
            Copy(Size(), false, kind);
        }
        return new EventRead(name, read.ToString(), pieces);

        int Anywhere() => random.Next(Room, genome.Length - Room);

        // From 60 to 3840 bases, evenly over the powers of two.
        int Size() => random.Next(60, 120) << random.Next(6);

        void Copy(int length, bool isReverse, string after)
        {
            string bases = genome.Substring(at, length);
            int start = read.Length;
            read.Append(errors.Apply(random, isReverse ? Dna.ReverseComplement(bases) : bases));
            pieces.Add(new TruePiece(start, read.Length, at, at += length, isReverse, after));
        }
    }
}
