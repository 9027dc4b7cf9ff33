using Blend.Sequences;

namespace Blend.Sketches.Ends;

/// <summary>Gathers the pairs of contigs that reads join, and writes them as GFA 1.</summary>
internal sealed class ContigLinks(SequenceCatalog contigs)
{
    private readonly List<(Link Link, long Gap)> _sightings = [];

    /// <summary>Notes the link that a read's two ends make, unless they lie on one contig or either is ambiguous.</summary>
    public void Add(EndHit leftEnd, EndHit rightEnd)
    {
        (Placement left, Placement right) = (leftEnd.Place, rightEnd.Place);
        if (left.Target == right.Target || leftEnd.Quality == 0 || rightEnd.Quality == 0)
            return;
        // Where the left contig would end on the read, and the right one begin.
        long leftEnds = (long)left.QueryEnd + (left.IsReverse ? left.TargetStart : contigs.Length(left.Target) - left.TargetEnd);
        long rightBegins = (long)right.QueryStart - (right.IsReverse ? contigs.Length(right.Target) - right.TargetEnd : right.TargetStart);
        // A read from the other strand sees the same link backwards.
        Link link = left.Target < right.Target
            ? new Link(left.Target, right.Target, left.IsReverse, right.IsReverse)
            : new Link(right.Target, left.Target, !right.IsReverse, !left.IsReverse);
        _sightings.Add((link, rightBegins - leftEnds));
    }

    /// <summary>Writes every contig, and the links with enough reads. Returns the number of those links.</summary>
    public int Write(LineOutput output, int leastSupport)
    {
        output.Text.Append("H\tVN:Z:1.0"u8);
        output.EndLine();
        for (int contig = 0; contig < contigs.Count; contig++)
        {
            output.Text.Append("S\t"u8).Append(contigs.Name(contig)).Append("\t*\tLN:i:"u8).Append(contigs.Length(contig));
            output.EndLine();
        }

        _sightings.Sort();
        int written = 0;
        for (int first = 0, last; first < _sightings.Count; first = last)
        {
            Link link = _sightings[first].Link;
            for (last = first + 1; last < _sightings.Count && _sightings[last].Link == link;)
                last++;
            if (last - first < leastSupport)
                continue;
            output.Text.Append("L\t"u8).Append(contigs.Name(link.From)).Append(link.FromIsReverse ? "\t-\t"u8 : "\t+\t"u8)
                .Append(contigs.Name(link.To)).Append(link.ToIsReverse ? "\t-"u8 : "\t+"u8)
                .Append("\t*\tRC:i:"u8).Append(last - first).Append("\tgp:i:"u8).Append(_sightings[first + ((last - first) / 2)].Gap);
            output.EndLine();
            written++;
        }
        return written;
    }

    private readonly record struct Link(int From, int To, bool FromIsReverse, bool ToIsReverse) : IComparable<Link>
    {
        public int CompareTo(Link other) =>
            (From, To, FromIsReverse, ToIsReverse).CompareTo((other.From, other.To, other.FromIsReverse, other.ToIsReverse));
    }
}
