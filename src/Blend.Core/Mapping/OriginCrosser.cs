using System.Runtime.InteropServices;
using Blend.Alignment;
using Blend.Hits;
using Blend.Indexing;
using Blend.Mapping.Tiles;
using Blend.Platform;
using Blend.Sequences;

namespace Blend.Mapping;

/// <summary>
/// Carries alignments across the origin of a circular target, whichever mapper found them. The bases around the origin are aligned as if
/// the target went on, and the result is cut there into two hits that meet. One instance serves one thread.
/// </summary>
internal sealed class OriginCrosser
{
    // An alignment that was stopped by the target's end lies this near to it, even in a noisy read.
    private const int Near = 200;

    // What each side gives back, so that a difference at the origin can find its best place.
    private const int Flank = 20;

    // A longer part beyond the origin has seeds, and so a hit, of its own.
    private const int LongestExtension = 5000;

    private readonly Reference _reference;
    private readonly AlignmentOptions _options;
    private readonly PairAligner _aligner;
    private readonly EndExtender _extender;
    private readonly StrandSource _source;
    private readonly HitPool _pool = new();
    private readonly List<Hit> _hits = [];
    private readonly Cigar _junction = new(), _rest = new();
    private Scratch<byte> _window;

    public OriginCrosser(AlignmentOptions options, Reference reference)
    {
        (_options, _reference, _aligner, _source) = (options, reference, new PairAligner(options.Scoring), new StrandSource(reference));
        _extender = new EndExtender(_aligner, options.Scoring, new ExtensionLimits(Near, options.ZDrop, options.EndBonus),
            LongestExtension);
    }

    /// <summary>The read with its hits carried across. They last until the next call.</summary>
    public MappedRead Cross(MappedRead read)
    {
        bool anyStopped = false;
        foreach (Hit hit in read.Hits)
            anyStopped |= StopsAtEnd(hit, read.Record.Bases.Length) || StopsAtStart(hit, read.Record.Bases.Length);
        if (!anyStopped)
            return read;

        _source.Load(read.Record.Bases);
        _pool.Clear();
        _hits.Clear();
        _hits.AddRange(read.Hits);
        // A new piece may reach the origin again, in a read that goes round more than once.
        for (int i = 0; i < _hits.Count; i++)
        {
            Hit hit = _hits[i];
            int score = hit.Summary.PeakScore;
            if (!hit.IsSecondary && StopsAtEnd(hit, _source.QueryLength))
                score += Cross(hit, Neighbour(hit, isAfter: true))?.Summary.PeakScore ?? 0;
            if (!hit.IsSecondary && StopsAtStart(hit, _source.QueryLength))
                score += Cross(Neighbour(hit, isAfter: false), hit)?.Summary.PeakScore ?? 0;
            // A mapper passes a weak piece at the origin on trust.
            if (_hits.Count == 1 && score < _options.MinPeakScore)
                _hits.Clear();
        }
        return new MappedRead(read.Record, CollectionsMarshal.AsSpan(_hits), read.RepeatLength) { Mate = read.Mate };
    }

    private bool StopsAtEnd(Hit hit, int queryLength) => hit.IsAligned && _reference.Catalog.IsCircular(hit.Target)
        && _reference.Catalog.Length(hit.Target) - hit.TargetEnd < Math.Min(Near, 2 * hit.Clips(queryLength).After);

    private bool StopsAtStart(Hit hit, int queryLength) => hit.IsAligned && _reference.Catalog.IsCircular(hit.Target)
        && hit.TargetStart < Math.Min(Near, 2 * hit.Clips(queryLength).Before);

    // The hit that the query goes on with beyond the origin, if it was found.
    private Hit? Neighbour(Hit hit, bool isAfter)
    {
        foreach (Hit other in _hits)
        {
            (Hit before, Hit after) = isAfter ? (hit, other) : (other, hit);
            if (other != hit && other.Target == hit.Target && other.IsReverse == hit.IsReverse
                && StopsAtEnd(before, _source.QueryLength) && StopsAtStart(after, _source.QueryLength)
                && OnStrand(before).Start < OnStrand(after).Start && OnStrand(before).End < OnStrand(after).End
                && Math.Abs(OnStrand(after).Start - OnStrand(before).End) < Math.Min(Near, _reference.Catalog.Length(hit.Target) / 2))
                return other;
        }
        return null;
    }

    private Interval OnStrand(Hit hit) => hit.Query.On(hit.IsReverse, _source.QueryLength);

    // Aligns across the origin from one hit or between two. Returns the hit on the far side from the one that is known, if there is one.
    private Hit? Cross(Hit? before, Hit? after)
    {
        Hit known = before ?? after!;
        int length = _reference.Catalog.Length(known.Target), reach = Math.Min(length, _extender.TargetReach(_source.QueryLength));
        int overlap = before is null || after is null ? 0 : Math.Max(0, OnStrand(before).End - OnStrand(after).Start);
        (int Query, int Target) back =
            before?.Cigar.PointInside(Math.Min(Flank + overlap, before.QuerySpan - 1), 0, fromEnd: true) ?? default;
        (int Query, int Target) ahead = after?.Cigar.PointInside(Math.Min(Flank, after.QuerySpan - 1), 0, fromEnd: false) ?? default;

        // The junction takes so many target bases before the origin, and so many after it.
        int below = before is null ? reach : length - before.TargetEnd + back.Target;
        int above = after is null ? reach : after.TargetStart + ahead.Target;
        int from = before is null ? 0 : OnStrand(before).End - back.Query;
        int to = after is null ? _source.QueryLength : OnStrand(after).Start + ahead.Query;
        if (to <= from)
            return null;
        Span<byte> window = _window.Take(below + above);
        _reference.Bases!.Read(known.Target, length - below, window[..below]);
        _reference.Bases.Read(known.Target, 0, window[below..]);
        ReadOnlySpan<byte> query = _source.Fetch(known.Target, known.IsReverse, 0, 0).Query[from..to];
        _junction.Clear();
        if (before is null)
        {
            Extension left = _extender.Left(query, window, _junction);
            (from, below) = (to - left.QueryLength, left.TargetLength - above);
        }
        else if (after is null)
        {
            above = _extender.Right(query, window, _junction).TargetLength - below;
        }
        else
        {
            _aligner.AlignGlobal(query, window, Near, _junction);
        }
        if (below <= 0 || above <= 0)
            return null;

        before?.Cigar.DropEnd(back.Query, back.Target);
        after?.Cigar.DropStart(ahead.Query, ahead.Target);
        (Hit first, Hit second) = (before ?? NewPiece(known), after ?? NewPiece(known));
        (int queryStart, int targetStart) = before is null ? (from, length - below) : (OnStrand(before).Start, before.TargetStart);
        int origin = from + SplitJunction(below, first, second);
        Finish(first, queryStart, targetStart);
        Finish(second, origin, 0);
        Unite(first, second);
        return before is null ? first : second;
    }

    private Hit NewPiece(Hit known)
    {
        Hit piece = _pool.Next();
        piece.InheritFrom(known);
        (piece.IsReverse, piece.AnchorCount, piece.ChainScore, piece.TranscriptStrand) = (known.IsReverse, 0, 0, known.TranscriptStrand);
        _hits.Add(piece);
        return piece;
    }

    // Gives the junction's first target bases to one hit and the rest to the other. Returns the query bases that go to the first.
    private int SplitJunction(int targetLength, Hit first, Hit second)
    {
        int queryLength = 0;
        _rest.Clear();
        foreach (CigarOp op in _junction.Ops)
        {
            var taken = new CigarOp(op.Kind, op.TargetLength > 0 ? Math.Min(op.Length, targetLength) : targetLength > 0 ? op.Length : 0);
            first.Cigar.Append(op.Kind, taken.Length);
            _rest.Append(op.Kind, op.Length - taken.Length);
            (queryLength, targetLength) = (queryLength + taken.QueryLength, targetLength - taken.TargetLength);
        }
        _rest.Append(second.Cigar.Ops);
        second.Cigar.Clear();
        second.Cigar.Append(_rest.Ops);
        return queryLength;
    }

    private void Finish(Hit hit, int queryStart, int targetStart) =>
        _source.Fetch(hit.Target, hit.IsReverse, targetStart, (long)targetStart + hit.Cigar.Lengths().Target)
            .Finish(hit, queryStart, 0, _options.Scoring);

    // The two are one alignment, as sure as its surer part. A hit elsewhere that only stood in for one of them becomes secondary.
    private void Unite(Hit first, Hit second)
    {
        first.MappingQuality = second.MappingQuality = Math.Max(first.MappingQuality, second.MappingQuality);
        first.Parent = second.Parent = null;
        for (int i = 1; i < _hits.Count; i++)
        {
            Hit other = _hits[i], nearer = HitRanker.Overlap(other, first) > HitRanker.Overlap(other, second) ? first : second;
            if (other != first && other != second && !other.IsSecondary && 2 * HitRanker.Overlap(other, nearer) > other.QuerySpan)
                (other.Parent, other.MappingQuality) = (nearer, 0);
        }
    }
}
