namespace Blend.Simulation;

/// <summary>A read of a transcript, and the introns that it crosses, as intervals of the forward strand.</summary>
public sealed record SplicedRead(string Bases, IReadOnlyList<(int Start, int End)> Introns);

/// <summary>A made-up gene on real bases. Its exons are intervals of the forward strand, in ascending order.</summary>
public sealed record Gene(IReadOnlyList<(int Start, int End)> Exons, bool IsReverse)
{
    // More than the longest gene takes.
    private const int Room = 250_000;

    private const int ShortestExon = 6, LongestMicroExon = 24, PolyALength = 20;

    /// <summary>
    /// Genes of 3 to 10 exons, one after another along each strand. Introns have 80 bases to 20 kb, evenly over the powers of two,
    /// and lie between signals that the genome has: GT-AG, or one time in 16 GC-AG. An eighth of inner exons have 6 to 24 bases.
    /// </summary>
    public static IEnumerable<Gene> LayOver(SeededRandom random, string genome)
    {
        foreach (bool isReverse in (bool[])[false, true])
        {
            string strand = isReverse ? Dna.ReverseComplement(genome) : genome;
            for (int start = 0; start < genome.Length - Room;)
            {
                List<(int Start, int End)> exons = DrawExons(random, strand, start);
                start = exons[^1].End + random.Next(1_000, 20_000);
                if (isReverse)
                    exons = [.. exons.Select(exon => (genome.Length - exon.End, genome.Length - exon.Start)).Reverse()];
                yield return new(exons, isReverse);
            }
        }
    }

    /// <summary>A cDNA on either strand, from anywhere in the first exon to the end of the poly-A tail.</summary>
    public SplicedRead LongRead(SeededRandom random, string genome, ErrorModel errors)
    {
        (int start, int end) = IsReverse ? Exons[^1] : Exons[0];
        int lost = random.Next(end - start);
        (string bases, IReadOnlyList<(int, int)> introns) = IsReverse ? Part(genome, 0, Length - lost) : Part(genome, lost, Length);
        bases = IsReverse ? new string('T', PolyALength) + bases : bases + new string('A', PolyALength);
        return new(errors.Apply(random, Dna.EitherStrand(random, bases)), introns);
    }

    /// <summary>A read on either strand, from anywhere in the transcript.</summary>
    public SplicedRead ShortRead(SeededRandom random, string genome, ErrorModel errors, int length)
    {
        int start = random.Next(Math.Max(1, Length - length));
        SplicedRead exact = Part(genome, start, Math.Min(Length, start + length));
        return exact with { Bases = errors.Apply(random, Dna.EitherStrand(random, exact.Bases)) };
    }

    /// <summary>The two ends of a fragment of 200 to 400 bases, or of the whole transcript if that is shorter.</summary>
    public (SplicedRead First, SplicedRead Second) Pair(SeededRandom random, string genome, ErrorModel errors, int readLength)
    {
        int length = Math.Min(Length, 200 + random.Next(101) + random.Next(101)), start = random.Next(Length - length + 1);
        SplicedRead left = Part(genome, start, start + Math.Min(length, readLength));
        SplicedRead right = Part(genome, start + Math.Max(0, length - readLength), start + length);
        left = left with { Bases = errors.Apply(random, left.Bases) };
        right = right with { Bases = errors.Apply(random, Dna.ReverseComplement(right.Bases)) };
        return random.NextBool() ? (right, left) : (left, right);
    }

    public string ToBed12(string contig, string name) => string.Join('\t',
        contig, Exons[0].Start, Exons[^1].End, name, 0, IsReverse ? '-' : '+', Exons[0].Start, Exons[^1].End, 0, Exons.Count,
        string.Join(',', Exons.Select(exon => exon.End - exon.Start)), string.Join(',', Exons.Select(exon => exon.Start - Exons[0].Start)));

    private int Length => Exons.Sum(exon => exon.End - exon.Start);

    // An interval of the joined exons.
    private SplicedRead Part(string genome, int start, int end)
    {
        List<(int, int)> introns = [];
        for (int exon = 0, junction = 0; exon < Exons.Count - 1; exon++)
        {
            junction += Exons[exon].End - Exons[exon].Start;
            if (junction > start && junction < end)
                introns.Add((Exons[exon].End, Exons[exon + 1].Start));
        }
        return new(string.Concat(Exons.Select(exon => genome[exon.Start..exon.End]))[start..end], introns);
    }

    private static List<(int Start, int End)> DrawExons(SeededRandom random, string strand, int start)
    {
        List<(int Start, int End)> exons = [(start, Find(Donor(), start + random.Next(60, 300)))];
        for (int left = random.Next(2, 10); left > 0; left--)
        {
            // Most real acceptors follow a pyrimidine.
            (string acceptor, string donor) = (random.Next(8) switch { 0 => "AG", < 3 => "TAG", _ => "CAG" }, Donor());
            bool isMicro = left > 1 && random.Next(8) == 0;
            int end;
            start = exons[^1].End + (random.Next(80, 160) << random.Next(8));
            do
            {
                start = Find(acceptor, start) + acceptor.Length;
                end = left == 1 ? start + random.Next(100, 1_000) : Find(donor, start + (isMicro ? ShortestExon : random.Next(40, 200)));
            }
            while (isMicro && end - start > LongestMicroExon);
            exons.Add((start, end));
        }
        return exons;

        // Most real donors are followed by a purine.
        string Donor() => random.Next(16) switch { 0 => "GCA", 1 => "GT", < 8 => "GTG", _ => "GTA" };

        int Find(string signal, int from) => strand.IndexOf(signal, from, StringComparison.Ordinal);
    }
}
