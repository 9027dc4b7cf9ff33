using System.Text;

namespace Blend.Sequences;

/// <summary>Reads from a FASTA header whether its sequence is a circle.</summary>
internal static class Topology
{
    /// <summary>Assemblers write <c>circular=true</c>, and NCBI's submissions have <c>[topology=circular]</c>, in either case.</summary>
    public static bool IsCircular(ReadOnlySpan<byte> comment)
    {
        if (!comment.Contains((byte)'='))
            return false;
        foreach (Range word in comment.SplitAny(" \t[];,"u8))
        {
            if (Ascii.EqualsIgnoreCase(comment[word], "circular=true"u8) || Ascii.EqualsIgnoreCase(comment[word], "topology=circular"u8))
                return true;
        }
        return false;
    }
}
