using System.Runtime.InteropServices;
using Blend.Alignment;
using Blend.Hits;
using Blend.Mapping.Tiles;
using Blend.Sequences;

namespace Blend.Mapping.Gaps;

/// <summary>
/// Compares alignments of the same bases to different copies of a repeat, by their events: mismatches and gaps. Copies differ in few
/// bases, so each event weighs more the more accurate the read is (Li, 2021). A long indel is one mutation, however many bases it has: it
/// costs a few events, and the bases that any copy takes for a long insertion count for none of them. One instance serves one thread.
/// </summary>
internal sealed class EventScores(StrandSource source, Scoring scoring)
{
    /// <summary>Two hits are copies if they share this much of the better one's query interval.</summary>
    public const double SharedSpan = 0.9;

    // A shorter read has too few differences to tell its error rate.
    private const int ShortestQuery = 500;

    // Keeps the cost of an event finite for a flawless read: at most 25 matches.
    private const double LeastDivergence = 0.02;

    // A structural variant is rarer than a substitution by about as much as three more substitutions are.
    private const int EventsPerLongIndel = 4;

    // The mismatches of a segment are counted in windows of this length.
    private const int WindowLength = 500;

    private readonly QueryCover _inserted = new();
    private readonly List<Interval> _insertions = [];
    private readonly List<int> _mismatches = [], _counts = [];

    /// <summary>Scores all segments anew if the best one, which comes first, explains the read and has a copy.</summary>
    public bool TryApply(ReadOnlySpan<Hit> segments)
    {
        if (segments.Length < 2 || source.QueryLength < ShortestQuery || segments[0].QuerySpan < SharedSpan * source.QueryLength)
            return false;
        Hit best = segments[0];
        int copies = 0;
        _inserted.Clear();
        foreach (Hit segment in segments)
        {
            if (!IsCopy(segment, best))
                continue;
            copies++;
            MaskInsertions(segment);
        }
        if (copies < 2)
            return false;
        double eventCost = EventCost(best);
        foreach (Hit segment in segments)
            segment.Score = Math.Max(1, (int)Math.Round(scoring.Match * ScoreOf(segment, eventCost, masks: IsCopy(segment, best))));
        return true;
    }

    /// <summary>Whether one segment is better than some others together, each break between which counts as two long indels.</summary>
    public bool Beats(Hit segment, List<Hit> others)
    {
        _inserted.Clear();
        MaskInsertions(segment);
        others.ForEach(MaskInsertions);
        double eventCost = EventCost(segment), together = 2 * eventCost * EventsPerLongIndel * (1 - others.Count);
        int spans = 0;
        foreach (Hit other in others)
        {
            together += ScoreOf(other, eventCost, masks: true);
            spans += other.QuerySpan;
        }
        // Bases that two of them claim count once.
        return ScoreOf(segment, eventCost, masks: true) >= together - Math.Max(0, spans - segment.QuerySpan);
    }

    /// <summary>Whether some window of a segment has far more mismatches than its good windows have.</summary>
    public bool HasDivergentWindow(Hit segment)
    {
        CollectionsMarshal.SetCount(_counts, (source.QueryLength / WindowLength) + 1);
        Span<int> counts = CollectionsMarshal.AsSpan(_counts);
        counts.Clear();
        foreach (int at in MismatchesOf(segment))
            counts[(at - segment.QueryStart) / WindowLength]++;
        counts = counts[..Math.Max(1, segment.QuerySpan / WindowLength)];
        counts.Sort();
        // A wrong register may take up most of the read, so the usual count is that of a good window.
        int usual = counts[counts.Length / 4];
        return counts[^1] > (1.5 * usual) + (4 * Math.Sqrt(usual + 2));
    }

    private static bool IsCopy(Hit segment, Hit best) => best.Query.Overlap(segment.Query) >= SharedSpan * best.QuerySpan;

    private double EventCost(Hit best) =>
        Math.Max(0.5 / Math.Max(LeastDivergence, best.GapCompressedDivergence), (double)scoring.Mismatch / scoring.Match);

    private void MaskInsertions(Hit segment)
    {
        segment.ListLongInsertions(_insertions);
        _insertions.ForEach(_inserted.Add);
    }

    // In matches: one for each, less eventCost for each event and log2(1 + length) for each gap. A masked base counts as a match.
    private double ScoreOf(Hit segment, double eventCost, bool masks)
    {
        masks &= _inserted.Within(segment.Query) > 0;
        AlignmentSummary summary = segment.Summary;
        // An ambiguous column is that part of a mismatch which the scores make it.
        double ambiguous = (double)(summary.AmbiguousBases - summary.AmbiguousGapBases) * scoring.Ambiguous / scoring.Mismatch;
        double score = summary.Matches - (eventCost * (summary.Mismatches + ambiguous));
        int queryAt = 0;
        foreach (CigarOp op in segment.Cigar.Ops)
        {
            if (op.Kind is CigarKind.Insertion or CigarKind.Deletion)
            {
                int masked = masks ? _inserted.Within(segment.IntervalAt(queryAt, Math.Max(1, op.QueryLength))) : 0;
                bool isLong = op.Length >= Hit.ShortestLongIndel;
                score += op.Kind == CigarKind.Insertion ? masked : 0;
                score -= isLong || masked == 0 ? (eventCost * (isLong ? EventsPerLongIndel : 1)) + Math.Log2(1 + op.Length) : 0;
            }
            queryAt += op.QueryLength;
        }
        foreach (int at in masks ? MismatchesOf(segment) : [])
            score += (eventCost + 1) * _inserted.Within(new Interval(at, at + 1));
        return score;
    }

    // Their positions on the query. They last until the next call.
    private Span<int> MismatchesOf(Hit segment)
    {
        _mismatches.Clear();
        Strands strands = source.Fetch(segment.Target, segment.IsReverse, segment.TargetStart, segment.TargetEnd);
        ReadOnlySpan<byte> query = strands.Query[segment.Clips(source.QueryLength).Before..], target = strands.Target;
        int queryAt = 0, targetAt = 0;
        foreach (CigarOp op in segment.Cigar.Ops)
        {
            int length = op.Kind == CigarKind.Match ? op.Length : 0;
            for (int i = 0; i < length && (i = Columns.NextDifference(query, queryAt, target, targetAt, i, length)) < length; i++)
            {
                if (!Columns.IsAmbiguous(query[queryAt + i], target[targetAt + i]))
                    _mismatches.Add(segment.IntervalAt(queryAt + i, 1).Start);
            }
            queryAt += op.QueryLength;
            targetAt += op.TargetLength;
        }
        return CollectionsMarshal.AsSpan(_mismatches);
    }
}
