using Blend.Platform;

namespace Blend.Signal.Abundance;

/// <summary>Formats estimates. Shares are of the sum over an estimate's rows.</summary>
internal static class AbundanceTable
{
    public static ReadOnlySpan<byte> Header => "#reads_seen\torganism\treads\tread_share\tbases\tbase_share\n"u8;

    /// <summary>The shares of the reads, and then those of the bases.</summary>
    public static double[] Shares(Amount[] amounts)
    {
        double reads = Math.Max(1, amounts.Sum(amount => amount.Reads)), bases = Math.Max(1, amounts.Sum(amount => amount.Bases));
        return [.. amounts.Select(amount => amount.Reads / reads), .. amounts.Select(amount => amount.Bases / bases)];
    }

    public static void Write(long readsSeen, string[] names, Amount[] amounts, TextBuffer text)
    {
        long[] reads = ReadSharing.Round([.. amounts.Select(amount => amount.Reads)]);
        long[] bases = ReadSharing.Round([.. amounts.Select(amount => amount.Bases)]);
        double[] shares = Shares(amounts);
        for (int row = 0; row < names.Length; row++)
        {
            text.Append(readsSeen).Append('\t').Append(names[row])
                .Append('\t').Append(reads[row]).Append('\t').AppendFixed4(shares[row])
                .Append('\t').Append(bases[row]).Append('\t').AppendFixed4(shares[names.Length + row]).Append('\n');
        }
    }
}
