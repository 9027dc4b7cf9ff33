namespace Blend.Signal.Abundance;

/// <summary>A number of reads and their bases. It is fractional where reads have been shared out.</summary>
internal readonly record struct Amount(double Reads, double Bases)
{
    public static Amount operator +(Amount a, Amount b) => new(a.Reads + b.Reads, a.Bases + b.Bases);

    public static Amount operator *(Amount amount, double factor) => new(amount.Reads * factor, amount.Bases * factor);
}

/// <summary>
/// Shares out the reads that fit several organisms alike, by expectation-maximisation. A stretch that two genomes have in common
/// is read from each in proportion to its depth, which is its reads over its length. So the shared reads are divided by the
/// depths, the depths are taken again from that division, and so on until nothing moves.
/// </summary>
internal static class ReadSharing
{
    // Each round closes about as much of the remaining error as the part of the reads that tell organisms apart. These limits give
    // the table's four decimals where that is one read in a thousand.
    private const int MostRounds = 20_000;
    private const double SettledShare = 1e-8;

    /// <summary>Each organism's amount, with its part of the shared reads.</summary>
    /// <param name="own">For each organism, the reads that fit it alone.</param>
    /// <param name="shared">Each set of organisms that some reads fit alike, and those reads.</param>
    /// <param name="lengths">Each organism's bases in the reference.</param>
    public static Amount[] Divide(Amount[] own, KeyValuePair<int[], Amount>[] shared, long[] lengths)
    {
        int[] sharers = [.. shared.SelectMany(set => set.Key).Distinct()];
        double settled = SettledShare * shared.Sum(set => set.Value.Reads);

        // One imagined read is spread over the organisms. Without it, two strains that no read tells apart would not get half each:
        // all would go to the one that is a few bases shorter.
        double imagined = 1.0 / Math.Max(1, sharers.Length);

        Amount[] amounts = [.. own];
        double[] reads = new double[own.Length], depths = new double[own.Length];
        for (int round = 0; round < MostRounds; round++)
        {
            foreach (int organism in sharers)
            {
                reads[organism] = amounts[organism].Reads;
                depths[organism] = (reads[organism] + imagined) / lengths[organism];
                amounts[organism] = own[organism];
            }
            foreach ((int[] organisms, Amount amount) in shared)
                DivideByDepth(amount, organisms, depths, amounts);
            if (Array.TrueForAll(sharers, organism => Math.Abs(amounts[organism].Reads - reads[organism]) <= settled))
                break;
        }
        return amounts;
    }

    /// <summary>Rounds to whole numbers with the same sum: those with the largest fractions go up, and the rest down.</summary>
    public static long[] Round(double[] values)
    {
        long[] whole = Array.ConvertAll(values, value => (long)value);
        int missing = (int)((long)Math.Round(values.Sum()) - whole.Sum());
        foreach (int i in Enumerable.Range(0, values.Length).OrderByDescending(i => values[i] - whole[i]).Take(missing).ToArray())
            whole[i]++;
        return whole;
    }

    private static void DivideByDepth(Amount amount, int[] organisms, double[] depths, Amount[] amounts)
    {
        double total = 0;
        foreach (int organism in organisms)
            total += depths[organism];
        foreach (int organism in organisms)
            amounts[organism] += amount * (depths[organism] / total);
    }
}
