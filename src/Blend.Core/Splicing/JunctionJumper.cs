using Blend.Hits;
using Blend.Indexing;
using Blend.Sequences;

namespace Blend.Splicing;

/// <summary>
/// Carries the ends of a hit over listed introns. A few bases beyond an intron prove nothing alone, but they do if the intron is
/// known and they match up to the query's end. Too few for that are clipped, or they would look like a retained intron.
/// One instance serves one thread.
/// </summary>
internal sealed class JunctionJumper(SpliceOptions options, Reference reference)
{
    // An alignment may run this far into an intron by chance. An overhang longer than the second is found without help.
    private const int LongestOverrun = 20, LongestOverhang = 64;

    // In the bases between the end of the alignment and the intron. Those beyond it must all match.
    private const int MostMismatches = 1;

    public bool IsOn => options.Jumps is not null || options.FirstPassJumps is not null;

    /// <summary>Changes the hit's CIGAR, and where it starts, if either end jumps. The query is on the hit's strand.</summary>
    public bool TryJump(Hit hit, ReadOnlySpan<byte> query, ref int queryStart, ref int targetStart)
    {
        Cigar cigar = hit.Cigar;
        Jump right = Find(hit.Target, query, new End(queryStart + hit.QuerySpan, hit.TargetEnd, cigar.Ops[^1].Length, 1));
        if (right.Overhang > 0)
            AddAtEnd(cigar, right);
        Jump left = Find(hit.Target, query, new End(queryStart, targetStart, cigar.Ops[0].Length, -1));
        if (left.Overhang > 0)
        {
            cigar.Ops.Reverse();
            AddAtEnd(cigar, left);
            cigar.Ops.Reverse();
            queryStart = left.IsTrim ? left.Overhang : 0;
            targetStart -= left.Advance + (left.IsTrim ? 0 : left.Intron + left.Overhang);
        }
        return right.Overhang > 0 || left.Overhang > 0;
    }

    private static void AddAtEnd(Cigar cigar, Jump jump)
    {
        cigar.Ops[^1] = new CigarOp(CigarKind.Match, cigar.Ops[^1].Length + jump.Advance);
        if (jump.IsTrim)
            return;
        cigar.Append(CigarKind.Skip, jump.Intron);
        cigar.Append(CigarKind.Match, jump.Overhang);
    }

    private Jump Find(int target, ReadOnlySpan<byte> query, End end)
    {
        (Jump jump, int count) = Find(options.Jumps, target, query, end);
        if (count == 0)
            (jump, count) = Find(options.FirstPassJumps, target, query, end);
        return count == 1 ? jump : default;
    }

    // One of the jumps that fit best, and how many do.
    private (Jump Jump, int Count) Find(PositionTable? introns, int target, ReadOnlySpan<byte> query, End end)
    {
        int direction = end.Direction, clipped = direction > 0 ? query.Length - end.Query : end.Query;
        if (introns is null || clipped > LongestOverhang)
            return default;
        int inner = end.Target - (direction * Math.Min(LongestOverrun, end.Run - 1)), outer = end.Target + (direction * clipped);
        (Jump Jump, int Count) best = default;
        Jump trim = default;
        int fewest = MostMismatches, leastOverhang = Math.Max(1, options.MinJumpMatch);
        ReadOnlySpan<Mark> marks = introns.On(reference.Catalog.Name(target));
        foreach (Mark mark in PositionTable.Between(marks, Math.Min(inner, outer), Math.Max(inner, outer) + 1))
        {
            int advance = direction * (mark.Position - end.Target), junction = end.Query + (direction * advance);
            var jump = new Jump(advance, direction * (mark.Value - mark.Position), clipped - advance);
            if (jump.Overhang <= 0 || jump.Intron < SpliceOptions.MinIntron || jump.Intron > options.MaxIntron)
                continue;
            if (Mismatches(target, mark.Value, query, junction, direction * jump.Overhang) > 0)
                continue;
            if (jump.Overhang < leastOverhang && advance < 0)
                trim = jump with { IsTrim = true };
            // The overhang must not match the intron's start as well.
            if (jump.Overhang < leastOverhang || Mismatches(target, mark.Position, query, junction, direction * jump.Overhang) == 0)
                continue;
            int mismatches = advance > 0 ? Mismatches(target, end.Target, query, end.Query, direction * advance) : 0;
            if (mismatches <= fewest)
            {
                best = (jump, mismatches == fewest ? best.Count + 1 : 1);
                fewest = mismatches;
            }
        }
        return best.Count == 0 && trim.IsTrim ? (trim, 1) : best;
    }

    // Compares the bases after two points, or before them if the length is negative.
    private int Mismatches(int target, int targetAt, ReadOnlySpan<byte> query, int queryAt, int length)
    {
        if (length < 0)
        {
            targetAt += length;
            queryAt += length;
            length = -length;
        }
        if (targetAt < 0 || (long)targetAt + length > reference.Catalog.Length(target))
            return int.MaxValue;
        Span<byte> bases = stackalloc byte[LongestOverhang + LongestOverrun];
        reference.Bases!.Read(target, targetAt, bases[..length]);
        int mismatches = 0;
        for (int i = 0; i < length; i++)
            mismatches += bases[i] == query[queryAt + i] && bases[i] != Bases.Ambiguous ? 0 : 1;
        return mismatches;
    }

    /// <summary>Where an alignment ends, the length of its last run of columns, and whether outwards is 1 or -1.</summary>
    private readonly record struct End(int Query, int Target, int Run, int Direction);

    /// <summary>
    /// The last run grows by <paramref name="Advance"/>, which may be negative; an intron and the rest of the query follow, unless
    /// it is only a trim.
    /// </summary>
    private readonly record struct Jump(int Advance, int Intron, int Overhang, bool IsTrim = false);
}
