using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Blend.Platform;
using Blend.Sequences;

namespace Blend.Alignment;

/// <summary>A target base that an exon may use.</summary>
/// <param name="Position">Its place on the target.</param>
/// <param name="Base">Its code.</param>
/// <param name="Opening">The cost of an intron whose first base it is.</param>
/// <param name="Closing">The further cost of an intron whose last base it is.</param>
internal record struct SplicedColumn(int Position, byte Base, short Opening, short Closing);

/// <summary>
/// End-to-end alignment with one-piece affine gaps, and introns whose cost depends on their two ends alone (Li, 2018).
/// An intron passes over target bases for nothing, so the bases that no exon needs are simply not among the columns.
/// Eight query bases fill a vector. Time and memory, six bits a cell, follow the columns given. One instance serves one thread.
/// </summary>
internal sealed class SplicedMatrix(Scoring scoring)
{
    private const int Lanes = 8, Codes = 5, Unreachable = -(1 << 29);

    private Scratch<int> _profile, _best, _deleting, _skipping;
    private Scratch<Choices> _choices;
    private int _vectors, _rows;

    /// <summary>The best score. Positions must ascend, and where they jump every path is in an intron.</summary>
    public int Fill(ReadOnlySpan<byte> query, ReadOnlySpan<SplicedColumn> columns)
    {
        (_rows, _vectors) = (query.Length + 1, (query.Length / Lanes) + 1);
        int height = _vectors * Lanes;
        Span<int> profile = Profile(query, height), best = _best.Take(height);
        Span<int> deleting = _deleting.Take(height), skipping = _skipping.Take(height);
        Span<Choices> choices = _choices.Take(_vectors * columns.Length);

        // Row r holds its scores plus r × GapExtend, which turns insertions into a plain running maximum down the column.
        best.Fill(-scoring.GapOpen);
        best[0] = 0;
        deleting.Fill(Unreachable);
        skipping.Fill(Unreachable);
        for (int c = 0; c < columns.Length; c++)
        {
            if (c > 0 && columns[c].Position != columns[c - 1].Position + 1)
            {
                best.Fill(Unreachable);
                deleting.Fill(Unreachable);
            }
            Span<Choices> chosen = choices.Slice(c * _vectors, _vectors);
            FillColumn(columns[c], ref profile[columns[c].Base * height], ref best[0], ref deleting[0], ref skipping[0], chosen);
        }
        return best[query.Length] - (query.Length * scoring.GapExtend);
    }

    /// <summary>Appends the alignment of the last <see cref="Fill"/>, from its end to its start. Among equals, gaps lie leftmost.</summary>
    public void TraceBackwards(ReadOnlySpan<SplicedColumn> columns, Cigar backwards)
    {
        ReadOnlySpan<Choices> choices = _choices.Keep(_vectors * columns.Length);
        int row = _rows - 1;
        for (int c = columns.Length - 1; c >= 0; c--)
        {
            if (Has(At(choices, c, row).Inserts, row))
            {
                for (; Has(At(choices, c, row).InsertionGoesOn, row); row--)
                    backwards.Append(CigarKind.Insertion, 1);
            }
            int last = c;
            if (Has(At(choices, c, row).Skips, row))
            {
                while (Has(At(choices, c, row).IntronGoesOn, row))
                    c--;
                backwards.Append(CigarKind.Skip, columns[last].Position + 1 - columns[c].Position);
            }
            else if (Has(At(choices, c, row).Deletes, row))
            {
                while (Has(At(choices, c, row).DeletionGoesOn, row))
                    c--;
                backwards.Append(CigarKind.Deletion, last + 1 - c);
            }
            else
            {
                backwards.Append(CigarKind.Match, 1);
                row--;
            }
        }
        backwards.Append(CigarKind.Insertion, row);
    }

    private static bool Has(byte lanes, int row) => ((lanes >> (row % Lanes)) & 1) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static byte Exceeds(Vector256<int> first, Vector256<int> second) =>
        (byte)Vector256.GreaterThan(first, second).ExtractMostSignificantBits();

    private Choices At(ReadOnlySpan<Choices> choices, int column, int row) => choices[(column * _vectors) + (row / Lanes)];

    private Span<int> Profile(ReadOnlySpan<byte> query, int height)
    {
        Span<int> profile = _profile.Take(Codes * height);
        profile.Clear();
        for (byte code = 0; code < Codes; code++)
        {
            for (int i = 0; i < query.Length; i++)
                profile[(code * height) + i + 1] = scoring.Column(query[i], code) + scoring.GapExtend;
        }
        return profile;
    }

    private void FillColumn(SplicedColumn column, ref int profile, ref int best, ref int deleting, ref int skipping, Span<Choices> choices)
    {
        Vector256<int> gapOpen = Vector256.Create(scoring.GapOpen), gapExtend = Vector256.Create(scoring.GapExtend);
        Vector256<int> opening = Vector256.Create((int)column.Opening), closing = Vector256.Create((int)column.Closing);
        Vector256<int> rotatedAbove = Vector256.Create(Unreachable), peakAbove = rotatedAbove;
        nuint row = 0;
        foreach (ref Choices chosen in choices)
        {
            var left = Vector256.LoadUnsafe(ref best, row);
            var rotated = Vector256.Shuffle(left, Vector256.Create(7, 0, 1, 2, 3, 4, 5, 6));
            var diagonal = Vector256.ConditionalSelect(Vector256.Create(-1, 0, 0, 0, 0, 0, 0, 0), rotatedAbove, rotated);
            var matched = diagonal + Vector256.LoadUnsafe(ref profile, row);
            rotatedAbove = rotated;

            Vector256<int> deleted = Vector256.LoadUnsafe(ref deleting, row), skipped = Vector256.LoadUnsafe(ref skipping, row);
            chosen.DeletionGoesOn = Exceeds(deleted, left - gapOpen);
            chosen.IntronGoesOn = Exceeds(skipped, left - opening);
            deleted = Vector256.Max(deleted, left - gapOpen) - gapExtend;
            skipped = Vector256.Max(skipped, left - opening);
            deleted.StoreUnsafe(ref deleting, row);
            skipped.StoreUnsafe(ref skipping, row);

            var score = Vector256.Max(matched, deleted);
            chosen.Deletes = Exceeds(deleted, matched);
            chosen.Skips = Exceeds(skipped - closing, score);
            score = Vector256.Max(score, skipped - closing);

            var peak = Vector256.Max(score, Vector256.Shuffle(score, Vector256.Create(0, 0, 2, 2, 4, 4, 6, 6)));
            peak = Vector256.Max(peak, Vector256.Shuffle(peak, Vector256.Create(0, 1, 1, 1, 4, 5, 5, 5)));
            peak = Vector256.Max(peak, Vector256.Shuffle(peak, Vector256.Create(0, 1, 2, 3, 3, 3, 3, 3)));
            var lastLane = Vector256.Shuffle(peak, Vector256.Create(7));
            (peak, peakAbove) = (Vector256.Max(peak, peakAbove), Vector256.Max(lastLane, peakAbove));
            chosen.InsertionGoesOn = Exceeds(peak, score);
            chosen.Inserts = Exceeds(peak - gapOpen, score);
            Vector256.Max(score, peak - gapOpen).StoreUnsafe(ref best, row);
            row += Lanes;
        }
    }

    /// <summary>How eight cells were reached, a bit for each. An insertion overrides an intron, and an intron a deletion.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct Choices
    {
        public byte Inserts, Skips, Deletes, InsertionGoesOn, IntronGoesOn, DeletionGoesOn;
    }
}
