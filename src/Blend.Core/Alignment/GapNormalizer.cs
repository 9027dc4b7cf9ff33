using Blend.Sequences;

namespace Blend.Alignment;

/// <summary>Puts gaps in one canonical place, so that reads of both strands report a variant alike.</summary>
internal static class GapNormalizer
{
    /// <summary>
    /// Shifts each gap between two match runs as far left as equal bases allow, and merges the gaps that meet into at most
    /// one of each kind. The columns passed keep their bases and merged gaps cost no more, so the score never falls. The first
    /// column of the record, and of each exon, stays. An insertion beside a deletion is a replacement, and stays too.
    /// </summary>
    public static void LeftAlign(Cigar cigar, ReadOnlySpan<byte> query, ReadOnlySpan<byte> target)
    {
        Span<CigarOp> ops = cigar.Ops;
        int kept = 0, queryEnd = 0, targetEnd = 0;

        // The columns that the last gap moved past, which join the next match run.
        int passed = 0;
        for (int next = 0; next < ops.Length; next++)
        {
            CigarOp op = ops[next];
            queryEnd += op.QueryLength;
            targetEnd += op.TargetLength;
            if (!IsGap(op))
            {
                ops[kept++] = new CigarOp(op.Kind, op.Length + passed);
                passed = 0;
                continue;
            }
            kept = AddGap(ops, kept, op);
            if (next + 1 == ops.Length || ops[next + 1].Kind != CigarKind.Match)
                continue;

            while (kept >= 2 && ops[kept - 2].Kind == CigarKind.Match)
            {
                CigarOp gap = ops[kept - 1];
                int run = ops[kept - 2].Length;
                int limit = kept == 2 || ops[kept - 3].Kind == CigarKind.Skip ? run - 1 : run;
                ReadOnlySpan<byte> bases = gap.Kind == CigarKind.Insertion ? query : target;
                int last = (gap.Kind == CigarKind.Insertion ? queryEnd : targetEnd) - passed - 1;
                int shift = 0;
                while (shift < limit && bases[last - shift] == bases[last - shift - gap.Length])
                    shift++;
                passed += shift;
                if (shift < run)
                {
                    ops[kept - 2] = new CigarOp(CigarKind.Match, run - shift);
                    break;
                }
                kept = AddGap(ops, kept - 2, gap);
            }
        }
        cigar.Truncate(kept);
    }

    private static bool IsGap(CigarOp op) => op.Kind is CigarKind.Insertion or CigarKind.Deletion;

    /// <summary>Adds a gap after the first <paramref name="count"/> operations, and returns their new number.</summary>
    private static int AddGap(Span<CigarOp> ops, int count, CigarOp gap)
    {
        for (int i = count - 1; i >= 0 && IsGap(ops[i]); i--)
        {
            if (ops[i].Kind == gap.Kind)
            {
                ops[i] = new CigarOp(gap.Kind, ops[i].Length + gap.Length);
                return count;
            }
        }
        ops[count] = gap;
        return count + 1;
    }
}
