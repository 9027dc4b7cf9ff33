using System.Runtime.InteropServices;
using Blend.Sequences;

namespace Blend.Sketches.Ends;

/// <summary>Gathers what single reads say about pairs of contigs, and sums it up as links.</summary>
internal sealed class LinkCollector(SequenceCatalog contigs)
{
    // Shorter contigs are hardly more than an assembler's k-mer, which the contigs beside them hold too. GenBank does not take them.
    private const int ShortestLinked = 200;

    // A contig is linked to so many that follow it on a read. That reaches past a repeat which was assembled in several pieces,
    // and keeps the work on a very long read linear.
    private const int MostFollowers = 12;

    // A gap is uncertain by about the k-mer that an assembler leaves on both contigs, and by the indels in the bases between the hits.
    private const int LeastSlack = 100;
    private const double SlackPerBase = 0.1;

    private readonly Dictionary<(Tip From, Tip To), List<(int Gap, int Slack)>> _estimates = [];
    private readonly List<Placement> _passed = [];

    /// <summary>Takes all the hits of one read.</summary>
    public void Add(ReadOnlySpan<ContigHit> hits)
    {
        double onContigs = 0, onRead = 0;
        foreach (ContigHit hit in hits)
            (onContigs, onRead) = (onContigs + hit.Place.TargetSpan, onRead + hit.Place.QuerySpan);
        _passed.Clear();
        foreach (ContigHit hit in hits)
        {
            if (hit.Role == LinkRole.Breaks)
                _passed.Clear();
            if (hit.Role != LinkRole.Links || hit.Quality == 0 || contigs.Length(hit.Place.Target) < ShortestLinked)
                continue;
            for (int i = Math.Max(0, _passed.Count - MostFollowers); i < _passed.Count; i++)
                Add(_passed[i], hit.Place, onContigs / onRead);
            _passed.Add(hit.Place);
        }
    }

    /// <summary>
    /// The links, each from the earlier contig to the later, in order. A pair has several if its reads fall into groups that disagree on
    /// the gap, as they do beside a repeat.
    /// </summary>
    public List<ContigLink> Links()
    {
        List<ContigLink> links = [];
        foreach (((Tip from, Tip to), List<(int Gap, int Slack)> gaps) in _estimates)
        {
            gaps.Sort();
            for (int first = 0, last = 1; first < gaps.Count; first = last++)
            {
                while (last < gaps.Count && (long)gaps[last].Gap - gaps[last - 1].Gap <= gaps[last].Slack + gaps[last - 1].Slack)
                    last++;
                (int gap, int slack) = gaps[first + ((last - first) / 2)];
                links.Add(new ContigLink(from, to, last - first, gap, slack));
            }
        }
        return [.. links.OrderBy(link => (link.From.Contig, link.To.Contig, link.From.IsStart, !link.To.IsStart, link.Gap))];
    }

    // The scale turns bases of the read into bases of the genome; PacBio's CLR reads are several percent too long.
    private void Add(Placement left, Placement right, double scale)
    {
        if (left.Target == right.Target)
            return;
        (int leftLength, int rightLength) = (contigs.Length(left.Target), contigs.Length(right.Target));
        long between = (long)Math.Round(scale * (right.QueryStart - left.QueryEnd));
        long leftRest = left.IsReverse ? left.TargetStart : leftLength - left.TargetEnd;
        long rightRest = right.IsReverse ? rightLength - right.TargetEnd : right.TargetStart;
        long gap = between - leftRest - rightRest;
        // Neither contig can hold the other. Nor can one run on under all of the other's hit, for it would then have been hit there too.
        if (-gap >= Math.Min(leftLength, rightLength) || leftRest >= between + right.TargetSpan || rightRest >= between + left.TargetSpan)
            return;
        Tip from = new(left.Target, left.IsReverse), to = new(right.Target, !right.IsReverse);
        (CollectionsMarshal.GetValueRefOrAddDefault(_estimates, from.Contig < to.Contig ? (from, to) : (to, from), out _) ??= [])
            .Add(((int)gap, LeastSlack + (int)(SlackPerBase * Math.Max(0, between))));
    }
}
