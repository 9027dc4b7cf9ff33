namespace Blend.Simulation;

/// <summary>Shotgun sequencing of a linear genome.</summary>
public static class ReadSimulator
{
    private const double LengthSpread = 0.6;

    /// <summary>
    /// Reads from both strands until they cover the genome <paramref name="depth"/> times. Lengths lie within 60 % of
    /// the mean, except that a read cut short by an end of the genome may be as short as a quarter of it. The reads are
    /// drawn as they are enumerated, so a second enumeration gives different ones.
    /// </summary>
    public static IEnumerable<SimulatedRead> Sample(
        SeededRandom random, string contigName, string genome, ErrorModel errors, int meanLength, double depth)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(meanLength);
        return Draw();

        IEnumerable<SimulatedRead> Draw()
        {
            int serial = 0;
            for (double left = depth * genome.Length; left > 0;)
            {
                ReadOrigin origin = DrawOrigin(random, contigName, genome.Length, meanLength);
                left -= origin.Length;
                yield return Copy(random, genome, errors, origin, serial++);
            }
        }
    }

    /// <summary>One read of a chosen interval.</summary>
    public static SimulatedRead Copy(SeededRandom random, string genome, ErrorModel errors, ReadOrigin origin, int serial)
    {
        string template = genome[origin.Start..origin.End];
        string bases = errors.Apply(random, origin.IsReverse ? Dna.ReverseComplement(template) : template);
        return new(origin.ToName(serial), bases, origin.Contig, origin.Start, origin.End, origin.IsReverse);
    }

    /// <summary>The two ends of a fragment of 350 to 550 bases. Both are named after the fragment, on the first's strand.</summary>
    public static (SimulatedRead First, SimulatedRead Second) Pair(
        SeededRandom random, string contigName, string genome, ErrorModel errors, int readLength, int serial)
    {
        int length = 350 + random.Next(101) + random.Next(101), start = random.Next(genome.Length - length + 1);
        var fragment = new ReadOrigin(contigName, start, start + length, random.NextBool());
        SimulatedRead left = Mate(fragment with { End = start + readLength, IsReverse = false });
        SimulatedRead right = Mate(fragment with { Start = fragment.End - readLength, IsReverse = true });
        return fragment.IsReverse ? (right, left) : (left, right);

        SimulatedRead Mate(ReadOrigin origin) => Copy(random, genome, errors, origin, serial) with { Name = fragment.ToName(serial) };
    }

    // Reads may hang over an end and are then cut. Placing them wholly inside would leave the ends almost uncovered.
    internal static ReadOrigin DrawOrigin(SeededRandom random, string contig, int genomeLength, int meanLength)
    {
        double deviation = random.NextDouble() - random.NextDouble();
        int length = Math.Max(1, (int)(meanLength * (1 + (LengthSpread * deviation))));
        int shortest = Math.Clamp(meanLength / 4, 1, genomeLength);
        int start = random.Next(shortest - length, genomeLength - shortest + 1);
        return new(contig, Math.Max(0, start), Math.Min(genomeLength, start + length), random.NextBool());
    }
}
