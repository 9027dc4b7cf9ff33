using Blend.Chaining;
using Blend.Platform;

namespace Blend.Mapping.Tiles;

/// <summary>
/// Marks the anchors that an alignment should not be made to pass through. A jump is a change of diagonal between two anchors. In a
/// tandem repeat anchors may match the wrong copy, and one indel then shows as several jumps; those are left to the aligner, in one tile.
/// A solid stretch between two jumps, which matches on no other diagonal, is real and stays. One instance serves one thread.
/// </summary>
internal sealed class JumpSurvey
{
    // Smaller changes of diagonal between anchors are ordinary sequencing errors.
    private const int SmallestJump = 10;

    // Jumps this large, close together, may be one indel that stray anchors have split.
    private const int LargeJump = 30;

    // A detour is an insertion and a deletion that cancel by at least this much, within this many jumps and bases.
    private const int SmallestDetour = 20, DetourJumps = 10, DetourReach = 2500;

    private const int WidestFlank = 60;

    // A shorter stretch would have no anchor left between its two flanks.
    private const int ShortestSolid = 150;

    // An anchor's last bases are looked for so far from another diagonal. They turn up there by chance for one anchor in a thousand.
    private const int WordLength = 8, Drift = 32;

    private Scratch<int> _jumps;
    private Scratch<bool> _avoided;

    /// <summary>For each anchor, whether to avoid it. The result lasts until the next call.</summary>
    public ReadOnlySpan<bool> Avoided(ReadOnlySpan<Anchor> anchors, in Strands strands)
    {
        Span<bool> avoided = _avoided.Take(anchors.Length);
        avoided.Clear();
        // Each entry is the anchor just after a jump.
        Span<int> jumps = _jumps.Take(anchors.Length);
        int count = 0;
        for (int i = 1; i < anchors.Length; i++)
        {
            if ((uint)(Jump(anchors, i) + SmallestJump) > 2 * SmallestJump)
                jumps[count++] = i;
        }
        for (int j = 0; j < count; j++)
        {
            int at = jumps[j], last = j + LastRelated(anchors, jumps[j..count]);
            for (int between = j; between < last; between++)
            {
                Range stretch = jumps[between]..jumps[between + 1];
                if (!IsSolid(anchors[stretch], anchors) || RepeatsOn(anchors[at - 1].Diagonal, anchors[stretch], strands)
                    || RepeatsOn(anchors[jumps[last]].Diagonal, anchors[stretch], strands))
                    avoided[stretch].Fill(true);
            }

            // A gap needs some room on both sides to find its best place.
            int flank = Math.Min(WidestFlank, Math.Abs(Jump(anchors, at)));
            for (int i = at - 1; i >= 0 && anchors[at - 1].QueryEnd - anchors[i].QueryEnd < flank - SmallestJump; i--)
                avoided[i] = true;
            for (int i = at; i < anchors.Length && anchors[i].QueryEnd - anchors[at].QueryEnd < flank - SmallestJump; i++)
                avoided[i] = true;
        }
        return avoided;
    }

    // Long enough, and with anchors at least half as dense as the whole chain's.
    private static bool IsSolid(ReadOnlySpan<Anchor> stretch, ReadOnlySpan<Anchor> chain)
    {
        long length = stretch[^1].QueryEnd - stretch[0].QueryEnd;
        return length >= ShortestSolid && 2L * stretch.Length * (chain[^1].QueryEnd - chain[0].QueryEnd) >= chain.Length * length;
    }

    // Whether a quarter of the anchors' bases also match near another diagonal.
    private static bool RepeatsOn(int diagonal, ReadOnlySpan<Anchor> stretch, in Strands strands)
    {
        int matching = 0;
        foreach (Anchor anchor in stretch)
        {
            int end = anchor.QueryEnd + diagonal - strands.Origin, length = strands.Target.Length;
            ReadOnlySpan<byte> near = strands.Target[Math.Clamp(end - WordLength - Drift, 0, length)..Math.Clamp(end + Drift, 0, length)];
            matching += near.IndexOf(strands.Query[Math.Max(0, anchor.QueryEnd - WordLength)..anchor.QueryEnd]) >= 0 ? 1 : 0;
        }
        return 4 * matching >= stretch.Length;
    }

    // The last of the jumps that should share a tile with the first.
    private static int LastRelated(ReadOnlySpan<Anchor> anchors, ReadOnlySpan<int> jumps)
    {
        int firstSize = Jump(anchors, jumps[0]), deleted = Math.Max(0, firstSize), inserted = Math.Max(0, -firstSize), related = 0;
        for (int j = 1, detour = SmallestDetour; j < Math.Min(jumps.Length, DetourJumps); j++)
        {
            int size = Jump(anchors, jumps[j]), between = anchors[jumps[j] - 1].QueryEnd - anchors[jumps[0]].QueryEnd;
            if (between > DetourReach)
                break;
            deleted += Math.Max(0, size);
            inserted += Math.Max(0, -size);
            if (Math.Min(deleted, inserted) > detour)
            {
                related = j;
                detour = Math.Min(deleted, inserted);
            }
            if (Math.Min(Math.Abs(firstSize), Math.Abs(size)) > LargeJump && between <= Math.Abs(firstSize) + Math.Abs(size))
                related = j;
        }
        return related;
    }

    private static int Jump(ReadOnlySpan<Anchor> anchors, int i) => anchors[i].Diagonal - anchors[i - 1].Diagonal;
}
