using System.Runtime.InteropServices;
using Blend.Chaining;
using Blend.Platform;

namespace Blend.Signal.Mapping;

/// <summary>
/// Finds the other copies of a stretch of the reference. A read's few seeds may hit one copy of a repeat and miss the rest,
/// its true origin among them; the stretch's own levels are free of noise, and miss none. One instance serves one thread.
/// </summary>
internal sealed class CopyFinder(SignalReference reference, SignalMapOptions options)
{
    // A copy shares so many seeds that a few of the rarest are enough to find it, and its chain is far better than chance.
    private const int SeedStride = 2, BudgetDivisor = 16, SeedsInChain = 4;

    private readonly SignalChainFinder _finder = new(reference, options.Chains with { MinScore = SeedsInChain * reference.Seeds.Span });
    private readonly ChainSet _set = new();
    private Scratch<Anchor> _moved;
    private int _origin;

    /// <summary>The chains between the stretch and its copies, itself included, best first.</summary>
    public ReadOnlySpan<Chain> Find(int track, int start, int end)
    {
        _origin = start;
        _finder.Load(reference.Levels[track][start..end], SeedStride);
        _finder.Find(options.MaxAnchors / BudgetDivisor, _set);
        return CollectionsMarshal.AsSpan(_set.Chains)[..Math.Min(_set.Chains.Count, options.Candidates)];
    }

    /// <summary>Carries a read's anchors on the stretch over to a copy, each along the nearest of the copy's own anchors.</summary>
    public ReadOnlySpan<Anchor> Move(ReadOnlySpan<Anchor> anchors, in Chain copy)
    {
        ReadOnlySpan<Anchor> guides = _set.AnchorsOf(copy);
        Span<Anchor> moved = _moved.Take(anchors.Length);
        int count = 0, guide = 0;
        foreach (Anchor anchor in anchors)
        {
            int inStretch = anchor.TargetEnd - _origin;
            while (guide + 1 < guides.Length && guides[guide + 1].QueryEnd - inStretch < inStretch - guides[guide].QueryEnd)
                guide++;
            int end = inStretch + guides[guide].Diagonal;
            if (end > 0 && end <= reference.Levels.Tracks.Length(copy.Target))
                moved[count++] = anchor with { TargetEnd = end };
        }
        return moved[..count];
    }
}
