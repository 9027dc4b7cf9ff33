using System.Runtime.InteropServices;
using Blend.Chaining;

namespace Blend.Mapping.Search;

/// <summary>
/// Bounds the memory that a contig's chains take until they are joined. In a tandem array each stretch has a full chain to every copy,
/// and any of them may belong to the best path. They all stay, with their scores, but all except the best keep only some anchors.
/// </summary>
internal static class AnchorThinning
{
    // Twice what the densest preset has on a single copy.
    private const int BasesPerAnchor = 3;

    public static void Apply(ChainSet set, int stretchLength)
    {
        Span<Chain> chains = CollectionsMarshal.AsSpan(set.Chains);
        long total = 0;
        int best = 0;
        for (int i = 0; i < chains.Length; i++)
        {
            total += chains[i].AnchorCount;
            best = chains[i].Score > chains[best].Score ? i : best;
        }
        int stride = (int)(total * BasesPerAnchor / stretchLength);
        for (int i = 0; i < chains.Length && stride > 1; i++)
        {
            if (i != best)
                chains[i].AnchorCount = Thin(set.AnchorsOf(chains[i]), stride);
        }
    }

    // Keeps both ends, both sides of every change of diagonal, and one in so many of the others. Returns how many that is.
    private static int Thin(Span<Anchor> anchors, int stride)
    {
        int kept = 0;
        for (int i = 0; i < anchors.Length; i++)
        {
            if (i % stride == 0 || i >= anchors.Length - 2 || anchors[i].Diagonal != anchors[kept - 1].Diagonal
                || anchors[i].Diagonal != anchors[i + 1].Diagonal)
                anchors[kept++] = anchors[i];
        }
        return kept;
    }
}
