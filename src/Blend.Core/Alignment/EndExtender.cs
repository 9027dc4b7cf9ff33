using Blend.Platform;
using Blend.Sequences;

namespace Blend.Alignment;

/// <summary>Extends an alignment outwards from a point, in either direction. One instance serves one thread.</summary>
internal sealed class EndExtender(PairAligner aligner, Scoring scoring, ExtensionLimits limits, int maxLength)
{
    // The matrix of an extension takes over a kilobyte a base, so a long one goes in strides.
    private const int Stride = 4000;

    private readonly Cigar _backwards = new();
    private Scratch<byte> _query, _target;

    // Without a bonus, a tie goes to the query's end. But if ambiguous bases cost nothing, any run of them at the end would tie.
    private bool PrefersEnd => limits.EndBonus > 0 || scoring.Ambiguous > 0;

    /// <summary>The most target bases that an extension over so many query bases can take and still gain.</summary>
    public int TargetReach(int queryLength)
    {
        long length = Math.Min(queryLength, maxLength);
        long longestGap = Math.Max(0, (length * scoring.Match) + limits.EndBonus - scoring.GapOpen) / Math.Max(1, scoring.GapExtend);
        return (int)(length + Math.Min(longestGap, limits.Band));
    }

    /// <summary>Appends the best alignment of the sequences' starts.</summary>
    public Extension Right(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target, Cigar cigar) =>
        Extend(query[..Math.Min(query.Length, maxLength)], target[..Math.Min(target.Length, TargetReach(query.Length))], cigar);

    /// <summary>Appends the best alignment of the sequences' ends.</summary>
    public Extension Left(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target, Cigar cigar)
    {
        _backwards.Clear();
        Extension extension =
            Extend(ReversedEnd(query, maxLength, ref _query), ReversedEnd(target, TargetReach(query.Length), ref _target), _backwards);
        cigar.AppendReversed(_backwards.Ops);
        return extension;
    }

    private Extension Extend(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target, Cigar cigar)
    {
        Extension total = default;
        while (true)
        {
            bool isLast = query.Length - total.QueryLength <= Stride;
            ReadOnlySpan<byte> queryPart = query[total.QueryLength..], targetPart = target[total.TargetLength..];
            if (!isLast)
            {
                queryPart = queryPart[..Stride];
                targetPart = targetPart[..Math.Min(targetPart.Length, TargetReach(Stride))];
            }
            Extension part = aligner.Extend(queryPart, targetPart, isLast && PrefersEnd ? limits : limits with { EndBonus = -1 }, cigar);
            total = new Extension(total.Score + part.Score, total.QueryLength + part.QueryLength, total.TargetLength + part.TargetLength,
                part.Dropped);
            if (isLast || part.Dropped || part.QueryLength < Stride / 8)
                return total;
        }
    }

    private static Span<byte> ReversedEnd(ReadOnlySpan<byte> codes, int length, ref Scratch<byte> scratch)
    {
        Span<byte> reversed = scratch.Take(Math.Min(length, codes.Length));
        codes[^reversed.Length..].CopyTo(reversed);
        reversed.Reverse();
        return reversed;
    }
}
