namespace Blend.Simulation;

/// <summary>Exact head-to-tail copies of a unit of <paramref name="Period"/> bases.</summary>
public readonly record struct TandemRepeat(int Start, int Period, int Copies)
{
    private const int WordLength = 8, LongestPeriod = 100, ShortestRepeat = 20;

    public int End => Start + (Period * Copies);

    /// <summary>Repeats of 20 bases or more, with at least two copies of a unit of up to 100. In order, without overlaps.</summary>
    public static IEnumerable<TandemRepeat> FindIn(string bases)
    {
        // The distance to a word's last occurrence is the only period that is tried there.
        int[] lastEnds = new int[1 << (2 * WordLength)];
        for (int end = 1, word = 0, taken = 0; end <= bases.Length; end++)
        {
            // Bits 1 and 2 of a letter tell A, C, G and T apart.
            word = ((word << 2) | ((bases[end - 1] >> 1) & 3)) & (lastEnds.Length - 1);
            int period = end - lastEnds[word], start = end - period - WordLength;
            lastEnds[word] = end;
            if (period > LongestPeriod || start < taken)
                continue;

            int copies = 1 + (bases.AsSpan(start).CommonPrefixLength(bases.AsSpan(start + period)) / period);
            if (copies >= 2 && copies * period >= ShortestRepeat)
            {
                taken = start + (copies * period);
                yield return new(start, period, copies);
            }
        }
    }
}
