using Blend.Platform;
using Blend.Sequences;
using Blend.Writing;

namespace Blend.Sketches;

/// <summary>Where a stretch of a query lies on a target. Both ranges are half-open, on the forward strands.</summary>
internal readonly record struct Placement(int Target, bool IsReverse, int QueryStart, int QueryEnd, int TargetStart, int TargetEnd)
{
    public int QuerySpan => QueryEnd - QueryStart;

    public int TargetSpan => TargetEnd - TargetStart;

    public bool IsEmpty => QuerySpan <= 0 || TargetSpan <= 0;

    /// <summary>The target position that faces query position 0, if a k-mer matches at these two starts and there are no gaps.</summary>
    public static long Diagonal(int queryStart, int targetStart, int k, bool isReverse) =>
        isReverse ? (long)targetStart + queryStart + k : (long)targetStart - queryStart;

    /// <summary>
    /// Carries a query range over to the target, each end along its own <see cref="Diagonal"/>, and cuts off what overhangs
    /// the target.
    /// </summary>
    public static Placement Project(int target, int targetLength, bool isReverse, int start, int end, long startDiagonal, long endDiagonal)
    {
        (long first, long last) = isReverse ? (endDiagonal - end, startDiagonal - start) : (startDiagonal + start, endDiagonal + end);
        int before = (int)Math.Clamp(-first, 0, end - start), after = (int)Math.Clamp(last - targetLength, 0, end - start);
        return new Placement(
            target, isReverse, start + (isReverse ? after : before), end - (isReverse ? before : after),
            (int)Math.Clamp(first, 0, targetLength), (int)Math.Clamp(last, 0, targetLength));
    }

    /// <summary>Writes the twelve fixed columns of PAF.</summary>
    public TextBuffer WritePaf(
        ReadOnlySpan<byte> name, int length, SequenceCatalog targets, double matches, int quality, TextBuffer text) =>
        PafWriter.AppendColumns(text, new(name, length, QueryStart, QueryEnd), IsReverse,
            new(targets.Name(Target), targets.Length(Target), TargetStart, TargetEnd),
            Math.Min((int)Math.Round(matches), Math.Min(QuerySpan, TargetSpan)), Math.Max(QuerySpan, TargetSpan), quality);
}
