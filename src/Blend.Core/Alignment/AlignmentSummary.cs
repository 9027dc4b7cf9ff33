using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Blend.Sequences;

namespace Blend.Alignment;

/// <summary>The counts and scores of an alignment, from which a record's tags follow.</summary>
/// <param name="Matches">Columns of equal, unambiguous bases.</param>
/// <param name="Mismatches">Columns of different, unambiguous bases.</param>
/// <param name="AmbiguousBases">Columns with an ambiguous base on either side, plus ambiguous bases inside gaps.</param>
/// <param name="GapBases">All inserted and deleted bases.</param>
/// <param name="AmbiguousGapBases">The ambiguous bases inside gaps.</param>
/// <param name="GapOpens">Insertions and deletions.</param>
/// <param name="Score">The two-piece affine score.</param>
/// <param name="PeakScore">The best segment's score, with a gap costing GapOpen + GapExtend × log2(1 + length).</param>
internal readonly record struct AlignmentSummary(
    int Matches,
    int Mismatches,
    int AmbiguousBases,
    int GapBases,
    int AmbiguousGapBases,
    int GapOpens,
    int Score,
    int PeakScore)
{
    // The peak is summed in fixed point, which is quicker than floating point and the same on every processor.
    private const int FractionBits = 24;

    private static readonly long[] ShortGapLogs = [.. Enumerable.Range(0, 64).Select(GapLog)];

    /// <summary>Walks an alignment that starts at the start of both sequences. Introns cost nothing.</summary>
    public static AlignmentSummary Of(
        ReadOnlySpan<CigarOp> ops, ReadOnlySpan<byte> query, ReadOnlySpan<byte> target, Scoring scoring)
    {
        long[] logs = ShortGapLogs;
        long match = (long)scoring.Match << FractionBits;
        int queryAt = 0, targetAt = 0, columns = 0, differences = 0, ambiguousColumns = 0;
        int gapBases = 0, ambiguousGapBases = 0, gapOpens = 0, gapCosts = 0, columnCosts = 0;

        // The segment's score is offset + match × columns so far, so matches need no work of their own.
        long offset = 0, peak = 0;
        foreach (CigarOp op in ops)
        {
            int length = op.Length;
            if (op.Kind == CigarKind.Match)
            {
                for (int at = 0; (at = Columns.NextDifference(query, queryAt, target, targetAt, at, length)) < length; at++)
                {
                    bool ambiguous = Columns.IsAmbiguous(query[queryAt + at], target[targetAt + at]);
                    differences++;
                    ambiguousColumns += ambiguous ? 1 : 0;
                    long gained = match * (columns + at);
                    int columnCost = -scoring.Column(query[queryAt + at], target[targetAt + at]);
                    columnCosts += columnCost;
                    peak = Larger(peak, offset + gained);
                    offset = Larger(offset - ((long)columnCost << FractionBits), -gained) - match;
                }
                (queryAt, targetAt, columns) = (queryAt + length, targetAt + length, columns + length);
            }
            else if (op.Kind == CigarKind.Skip)
            {
                targetAt += length;
            }
            else
            {
                int inserted = length & -(op.Kind == CigarKind.Insertion ? 1 : 0);
                if (MayBeAmbiguous(query, queryAt, target, targetAt, length))
                {
                    ReadOnlySpan<byte> bases = inserted > 0 ? query.Slice(queryAt, length) : target.Slice(targetAt, length);
                    ambiguousGapBases += bases.Count(Columns.AmbiguousBit);
                }
                (queryAt, targetAt) = (queryAt + inserted, targetAt + length - inserted);
                (gapOpens, gapBases, gapCosts) = (gapOpens + 1, gapBases + length, gapCosts + scoring.GapCost(length));
                long gained = match * columns;
                long log = length < logs.Length ? logs[length] : GapLog(length);
                peak = Larger(peak, offset + gained);
                offset = Larger(offset - ((long)scoring.GapOpen << FractionBits) - (scoring.GapExtend * log), -gained);
            }
        }
        peak = Larger(peak, offset + (match * columns));

        int matches = columns - differences, mismatches = differences - ambiguousColumns;
        int score = (matches * scoring.Match) - columnCosts - gapCosts;
        return new AlignmentSummary(
            matches, mismatches, ambiguousColumns + ambiguousGapBases, gapBases, ambiguousGapBases, gapOpens, score,
            (int)((peak + (1L << (FractionBits - 1))) >> FractionBits));
    }

    private static long GapLog(int length) => (long)Math.Round(Math.Log2(1.0 + length) * (1 << FractionBits));

    // Math.Max compiles to a branch inside a loop, and on a noisy read that branch is unpredictable.
    private static long Larger(long first, long second) => first - ((first - second) & ((first - second) >> 63));

    /// <summary>Looks at both sequences at once, to spare an unpredictable branch on the kind of gap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool MayBeAmbiguous(ReadOnlySpan<byte> query, int queryAt, ReadOnlySpan<byte> target, int targetAt, int length)
    {
        const ulong AmbiguousBits = 0x0101010101010101UL * Columns.AmbiguousBit;
        if (length > sizeof(ulong) || query.Length - queryAt < sizeof(ulong) || target.Length - targetAt < sizeof(ulong))
            return true;
        ulong codes = MemoryMarshal.Read<ulong>(query[queryAt..]) | MemoryMarshal.Read<ulong>(target[targetAt..]);
        return (codes & AmbiguousBits) != 0;
    }
}
