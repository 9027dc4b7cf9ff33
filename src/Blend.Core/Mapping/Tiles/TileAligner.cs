using Blend.Alignment;
using Blend.Sequences;

namespace Blend.Mapping.Tiles;

/// <summary>Aligns the stretch between two cuts, with bounded work however long it is. One instance serves one thread.</summary>
internal sealed class TileAligner(PairAligner aligner, AlignmentOptions options, int band)
{
    // A tile with more cells than this is first worn down from both ends.
    private const long LargeTile = 1 << 20;

    // The core is what those extensions leave of a tile. One of more cells than this is taken for unrelated sequence.
    private const long LargestNoisyCore = 1 << 24;

    // What the extensions give back to the core, so that a gap in it has room to find its place.
    private const int Flank = 40;

    // Unrelated sequence loses at least half a point a base, so a core of this length falls by more than the Z-drop.
    private readonly long _hopelessLength = 2L * options.ZDrop;
    private readonly EndExtender _extender = new(aligner, options.Scoring, new ExtensionLimits(band, options.ZDrop, 0), int.MaxValue / 2);
    private readonly Cigar _tail = new();

    /// <summary>
    /// Appends an end-to-end alignment, unless the tile's middle is hopeless: then it appends the good start and returns false.
    /// </summary>
    /// <param name="query">The tile's query bases.</param>
    /// <param name="target">The tile's target bases.</param>
    /// <param name="cigar">Receives the alignment; it must be empty.</param>
    /// <param name="shortfall">At least the deepest fall of the score along the alignment.</param>
    public bool TryAlign(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target, Cigar cigar, out int shortfall)
    {
        if (Cells(query.Length, target.Length) <= Math.Min(LargeTile, options.MaxCells))
        {
            int shorter = Math.Min(query.Length, target.Length);
            shortfall = (options.Scoring.Match * shorter) - aligner.AlignGlobal(query, target, Slack(shorter), cigar);
            return true;
        }

        shortfall = int.MaxValue;
        Extension head = _extender.Right(query, target, cigar);
        _tail.Clear();
        Extension tail = _extender.Left(query[head.QueryLength..], target[head.TargetLength..], _tail);
        int queryCore = query.Length - head.QueryLength - tail.QueryLength;
        int targetCore = target.Length - head.TargetLength - tail.TargetLength;
        long cells = Cells(queryCore + (2 * Flank), targetCore + (2 * Flank));
        // Extensions that stalled without falling are in a very noisy stretch, which may yet align.
        int unknown = UnknownColumns(query.Slice(head.QueryLength, queryCore), target.Slice(head.TargetLength, targetCore));
        bool isHopeless = Math.Min(queryCore, targetCore) - unknown > _hopelessLength
            && (head.Dropped || tail.Dropped || cells > LargestNoisyCore);
        if (isHopeless || cells > options.MaxCells)
            return false;

        _tail.Ops.Reverse();
        (int queryStart, int targetStart) = Retreat(cigar);
        (int queryRest, int targetRest) = Retreat(_tail);
        query = query[queryStart..^queryRest];
        target = target[targetStart..^targetRest];
        aligner.AlignGlobal(query, target, Slack(Math.Min(query.Length, target.Length)), cigar);
        cigar.AppendReversed(_tail.Ops);
        return true;
    }

    /// <summary>The fewest columns of a tile that hold an N, and so say nothing against its two sides being related.</summary>
    public static int UnknownColumns(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target) =>
        Math.Max(query.Count(Bases.Ambiguous), target.Count(Bases.Ambiguous));

    // Takes back the last aligned columns, and returns the bases that are still aligned.
    private static (int Query, int Target) Retreat(Cigar cigar)
    {
        for (int columns = Flank; columns > 0 && cigar.Count > 0;)
        {
            CigarOp last = cigar.Ops[^1];
            cigar.Truncate(cigar.Count - 1);
            if (last.Kind == CigarKind.Match && (columns -= last.Length) < 0)
                cigar.Append(CigarKind.Match, -columns);
        }
        return cigar.Lengths();
    }

    private long Cells(int queryLength, int targetLength)
    {
        int shorter = Math.Min(queryLength, targetLength);
        return (long)shorter * (Math.Abs(queryLength - targetLength) + (2 * Slack(shorter)));
    }

    // Sequencing errors move the best path little. Proving that, for a noisy tile, would take most of its matrix.
    private int Slack(int length) => Math.Min(band, 32 + (length / 8));
}
