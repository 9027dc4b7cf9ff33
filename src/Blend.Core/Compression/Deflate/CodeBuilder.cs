using System.Runtime.Intrinsics;

namespace Blend.Compression.Deflate;

/// <summary>Makes the Huffman code of an alphabet from the counts of its symbols.</summary>
internal sealed class CodeBuilder(int symbols, int longest)
{
    private const int SymbolBits = 9;

    public int[] Counts { get; } = new int[symbols];

    public byte[] Lengths { get; } = new byte[symbols];

    /// <summary>Each code as the stream holds it, above a low byte with its length.</summary>
    public uint[] Codes { get; } = new uint[symbols];

    /// <summary>The bits that the counted symbols take in a code of these lengths.</summary>
    public int BitsWith(ReadOnlySpan<byte> lengths)
    {
        int[] counts = Counts;
        int bits = 0;
        for (int symbol = 0; symbol < counts.Length; symbol++)
            bits += counts[symbol] * lengths[symbol];
        return bits;
    }

    public void ChooseLengths()
    {
        Span<int> keys = stackalloc int[symbols + Vector256<int>.Count];
        int[] counts = Counts;
        int used = 0;
        for (int symbol = 0; symbol < counts.Length; symbol++)
        {
            keys[used] = (counts[symbol] << SymbolBits) | symbol;
            used += (int)((uint)-counts[symbol] >> 31);
        }
        // Some readers refuse a code of one symbol.
        for (int symbol = 0; used < 2; symbol++)
        {
            if (counts[symbol] == 0)
                keys[used++] = symbol;
        }
        Span<int> sorted = stackalloc int[used];
        Sort(keys, sorted);

        // Raising the rarest counts flattens the tree, at next to no cost.
        Array.Clear(Lengths);
        for (int leastCount = 1; !TryBuildTree(sorted, leastCount);)
            leastCount *= 2;
    }

    /// <summary>Numbers the codes as RFC 1951 does: by length, and then by symbol.</summary>
    public void AssignCodes()
    {
        Span<int> next = stackalloc int[DeflateFormat.LongestCode + 1];
        byte[] lengths = Lengths;
        foreach (byte length in lengths)
        {
            if (length > 0)
                next[length]++;
        }
        for (int length = 1, code = 0; length < next.Length; length++)
            (next[length], code) = (code, 2 * (code + next[length]));
        for (int symbol = 0; symbol < lengths.Length; symbol++)
        {
            if (lengths[symbol] is > 0 and byte length)
                Codes[symbol] = ((uint)DeflateFormat.Reverse(next[length]++, length) << 8) | length;
        }
    }

    // No two keys are equal, so each one's place is the number of smaller ones. Counting them takes no branch that could be mispredicted.
    private static void Sort(Span<int> keys, Span<int> sorted)
    {
        int width = Vector256<int>.Count;
        keys.Slice(sorted.Length, width).Fill(int.MaxValue);
        for (int first = 0; first < sorted.Length; first += width)
        {
            Vector256<int> some = Vector256.Create<int>(keys[first..]), places = Vector256<int>.Zero;
            foreach (int key in keys[..sorted.Length])
                places -= Vector256.GreaterThan(some, Vector256.Create(key));
            for (int lane = 0; lane < Math.Min(width, sorted.Length - first); lane++)
                sorted[places[lane]] = keys[first + lane];
        }
    }

    // The leaves come in order of weight, and so do the nodes that join them, so the two lightest are always at the fronts.
    private bool TryBuildTree(ReadOnlySpan<int> sorted, int leastCount)
    {
        int leaves = sorted.Length, root = (2 * leaves) - 2;
        Span<int> weights = stackalloc int[root + 1], parents = stackalloc int[root + 1];
        for (int leaf = 0; leaf < leaves; leaf++)
            weights[leaf] = Math.Max(leastCount, sorted[leaf] >> SymbolBits);
        for (int joined = leaves, leaf = 0, node = leaves; joined <= root; joined++)
        {
            for (int side = 0; side < 2; side++)
            {
                int child = leaf < leaves && (node == joined || weights[leaf] <= weights[node]) ? leaf++ : node++;
                weights[joined] += weights[child];
                parents[child] = joined;
            }
        }

        Span<int> depths = weights;
        depths[root] = 0;
        for (int node = root - 1; node >= 0; node--)
            depths[node] = depths[parents[node]] + 1;
        for (int leaf = 0; leaf < leaves; leaf++)
            Lengths[sorted[leaf] & ((1 << SymbolBits) - 1)] = (byte)depths[leaf];
        return depths[0] <= longest;
    }
}
