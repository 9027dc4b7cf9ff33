using Blend.Alignment;
using Blend.Platform;
using Blend.Sequences;

namespace Blend.Sketches.Identity;

/// <summary>
/// Measures a placed segment's identity on its bases. The share of k-mers that survive tells the identity only if differences fall
/// evenly. Between real genomes they cluster, which leaves more k-mers whole, and the estimate comes out a point too high at 95 % and
/// far more at 80 %. So the shared k-mers only guide an alignment. What does not align has no counterpart, and counts against the
/// aligned fraction instead of the identity. One instance serves one thread.
/// </summary>
internal sealed class SegmentAligner(int kmerLength)
{
    // Anchors are passed over until a stretch would be longer than this, since each call of the aligner has a fixed cost.
    private const int UsualStretch = 160;

    // A longer stretch without an anchor may well hide unrelated bases, which an alignment from end to end would force together.
    private const int LongestStretch = 500;

    // Diagonals that a path may stray beyond those of its two ends.
    private const int Slack = 12;

    // An extension may need this many more target bases than it has query bases.
    private const int TargetMargin = 200;

    // A longer insertion has no counterpart. Shorter ones are read errors or small variants.
    private const int LongestCoveredInsertion = 50;

    // An extension gives up after a gap of 20 bases, or some 70 unrelated ones. The next anchor takes over from there.
    private const int ZDrop = 44;

    // Unrelated bases do not align this far by chance.
    private const int ShortestInversion = 100;

    private static readonly ExtensionLimits Limits = new(Band: TargetMargin, ZDrop, EndBonus: -1);

    // minimap2's default scores, under which an alignment gains while about seven in ten bases match.
    private readonly PairAligner _aligner = new(new Scoring());
    private readonly AnchorChain _chain = new();
    private readonly Cigar _cigar = new();
    private Scratch<Point> _anchors;
    private Scratch<byte> _codes, _query, _target, _queryBackwards, _targetBackwards;
    private int _matches, _differences, _covered;

    /// <summary>Aligns the bases that a segment answers for, on one strand. Null if none of them do.</summary>
    public Homology? Align(
        in SketchedSegment sketched, ReadOnlySpan<SharedKmer> shared, bool isReverse, MinmerReference reference, int target)
    {
        (int from, int to) = (sketched.Segment.From, sketched.Segment.To);
        ReadOnlySpan<Point> chain = Chain(shared, from, to, isReverse);
        if (chain.IsEmpty)
            return null;
        ReadOnlySpan<byte> query = Codes(sketched.Letters[from..to], isReverse);
        int origin = Math.Max(0, chain[0].Diagonal - TargetMargin), targetLength = reference.Index.Catalog.Length(target);
        Span<byte> window = _target.Take((int)Math.Min(targetLength, (long)chain[^1].Diagonal + query.Length + TargetMargin) - origin);
        reference.Bases!.Read(target, origin, window);

        (_matches, _differences, _covered) = (0, 0, 0);
        Point first = chain[0], last = first;
        for (int i = 1; i < chain.Length; i++)
        {
            if (i + 1 < chain.Length && Math.Max(chain[i + 1].Query - last.Query, chain[i + 1].Target - last.Target) <= UsualStretch)
                continue;
            AlignBetween(query[last.Query..chain[i].Query], window[(last.Target - origin)..(chain[i].Target - origin)]);
            last = chain[i];
        }
        Extension before = ExtendBackwards(query[..first.Query], window[..(first.Target - origin)]);
        Extension after = Extend(query[last.Query..], window[(last.Target - origin)..]);
        if (_matches == 0)
            return null;

        (int start, int end) = (first.Query - before.QueryLength, last.Query + after.QueryLength);
        var place = new Placement(target, isReverse, isReverse ? to - end : from + start, isReverse ? to - start : from + end,
            first.Target - before.TargetLength, last.Target + after.TargetLength);
        return new Homology(place, _covered, (double)_covered * _matches / (_matches + _differences));
    }

    // The middles of the chained k-mers. Query positions count from the range's start or, on the reverse strand, from its end.
    private ReadOnlySpan<Point> Chain(ReadOnlySpan<SharedKmer> shared, int from, int to, bool isReverse)
    {
        Span<Point> anchors = _anchors.Take(shared.Length);
        int count = 0, half = kmerLength / 2;
        foreach (SharedKmer kmer in shared)
        {
            if (kmer.IsReverse == isReverse && kmer.Query >= from)
                anchors[count++] = new Point((isReverse ? to - kmer.Query - kmerLength : kmer.Query - from) + half, kmer.Target + half);
        }
        if (isReverse)
            anchors[..count].Reverse();
        return _chain.Of(anchors[..count]);
    }

    private ReadOnlySpan<byte> Codes(ReadOnlySpan<byte> letters, bool isReverse)
    {
        Span<byte> codes = _codes.Take(letters.Length), complement = _query.Take(letters.Length);
        Bases.Encode(letters, codes);
        if (!isReverse)
            return codes;
        Bases.ReverseComplement(codes, complement);
        return complement;
    }

    // A stretch that is long, or scores badly as a whole, is entered from both sides, and what lies between is left out.
    private void AlignBetween(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target)
    {
        _cigar.Clear();
        int length = Math.Max(query.Length, target.Length);
        // Good flanks could pay for an unrelated core, so a stretch must score more the longer it is: as 78 % identity does, at most.
        if (length <= LongestStretch && _aligner.AlignGlobal(query, target, Slack, _cigar) > Math.Max(0, length - UsualStretch))
        {
            Count(query, target);
            return;
        }
        Extension left = Extend(query, target);
        Extension right = ExtendBackwards(query[left.QueryLength..], target[left.TargetLength..]);
        AlignIfInverted(query[left.QueryLength..^right.QueryLength], target[left.TargetLength..^right.TargetLength]);
    }

    // An inversion within a segment has no anchors on the segment's strand, and gets no search of its own.
    private void AlignIfInverted(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target)
    {
        if (Math.Min(query.Length, target.Length) < ShortestInversion)
            return;
        Span<byte> inverted = _queryBackwards.Take(query.Length);
        Bases.ReverseComplement(query, inverted);
        _cigar.Clear();
        if (_aligner.Extend(inverted, target, Limits, _cigar).QueryLength >= ShortestInversion)
            Count(inverted, target);
    }

    private Extension ExtendBackwards(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target) =>
        Extend(Backwards(query, _queryBackwards.Take(query.Length)), Backwards(target, _targetBackwards.Take(target.Length)));

    private static Span<byte> Backwards(ReadOnlySpan<byte> codes, Span<byte> copy)
    {
        codes.CopyTo(copy);
        copy.Reverse();
        return copy;
    }

    private Extension Extend(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target)
    {
        _cigar.Clear();
        Extension extension = _aligner.Extend(query, target, Limits, _cigar);
        Count(query, target);
        return extension;
    }

    // A gap is one difference whatever its length, as in minimap2's de tag. A column with an N counts for nothing.
    private void Count(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target)
    {
        foreach (CigarOp op in _cigar.Ops)
        {
            if (op.Kind == CigarKind.Match)
            {
                CountColumns(query, target, op.Length);
            }
            else
            {
                _differences++;
                _covered += op.Length <= LongestCoveredInsertion ? op.QueryLength : 0;
            }
            query = query[op.QueryLength..];
            target = target[op.TargetLength..];
        }
    }

    private void CountColumns(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target, int length)
    {
        int mismatches = 0, ambiguous = 0;
        for (int at = 0; (at = Columns.NextDifference(query, 0, target, 0, at, length)) < length; at++)
        {
            if (Columns.IsAmbiguous(query[at], target[at]))
                ambiguous++;
            else
                mismatches++;
        }
        _matches += length - ambiguous - mismatches;
        _differences += mismatches;
        _covered += length - ambiguous;
    }
}
