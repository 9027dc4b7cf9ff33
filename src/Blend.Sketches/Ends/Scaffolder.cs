using Blend.Sequences;

namespace Blend.Sketches.Ends;

/// <summary>A contig in a scaffold, and the gap before it. The first has none.</summary>
internal readonly record struct ScaffoldPart(int Contig, bool IsReverse, int? GapBefore);

/// <summary>
/// Orders and orients contigs. Two tips are joined when each is the other's nearest neighbour and no link disagrees. A wrong join
/// costs a user more than a missing one, so every doubt ends a scaffold.
/// </summary>
internal sealed class Scaffolder
{
    private readonly int _contigs;
    private readonly Dictionary<Tip, ContigLink> _nearest = [];

    /// <param name="contigs">All contigs.</param>
    /// <param name="links">Those that <see cref="LinkFilter"/> has left.</param>
    /// <param name="leastReads">A link with fewer reads is weak: it joins nothing by itself, but speaks for or against others.</param>
    public Scaffolder(SequenceCatalog contigs, IEnumerable<ContigLink> links, int leastReads)
    {
        _contigs = contigs.Count;
        bool IsTrusted(Tip tip) => contigs.Length(tip.Contig) >= LinkGraph.ShortestTrusted;
        var graph = new LinkGraph(contigs, links.Where(link => IsTrusted(link.From) && IsTrusted(link.To)));
        HashSet<Tip> doubtful = [];
        List<ContigLink> usable = [];
        foreach (Tip tip in graph.Tips)
        {
            // Reads that reach a farther contig must pass the nearer, so the two must be linked as well. If they are not, they may
            // just happen to fit side by side, and belong to different copies of a repeat.
            ContigLink[] strong = [.. graph[tip].Where(link => link.Reads >= leastReads).OrderBy(link => link.Gap)];
            ContigLink?[] steps = [.. strong.Zip(strong.Skip(1), graph.LinkBetween)];
            if (graph.Fork(graph[tip]) || steps.Contains(null))
                doubtful.Add(tip);
            else
                usable.AddRange([.. strong, .. steps.OfType<ContigLink>()]);
        }
        usable.RemoveAll(link => doubtful.Contains(link.From) || doubtful.Contains(link.To));
        foreach (ContigLink link in usable.OrderBy(link => link.Gap))
        {
            _nearest.TryAdd(link.From, link);
            _nearest.TryAdd(link.To, link.Flipped);
        }
    }

    /// <summary>Every contig is in one scaffold, if only by itself.</summary>
    public List<List<ScaffoldPart>> Build()
    {
        List<List<ScaffoldPart>> scaffolds = [];
        bool[] isPlaced = new bool[_contigs];
        for (int contig = 0; contig < isPlaced.Length; contig++)
        {
            if (isPlaced[contig])
                continue;
            Tip first = FirstTip(contig);
            List<ScaffoldPart> parts = [new(first.Contig, !first.IsStart, null)];
            parts.AddRange(JoinsFrom(first.Opposite).TakeWhile(join => join.To != first)
                .Select(join => new ScaffoldPart(join.To.Contig, !join.To.IsStart, join.Gap)));
            parts.ForEach(part => isPlaced[part.Contig] = true);
            scaffolds.Add(parts);
        }
        return scaffolds;
    }

    // The joins that follow each other from a tip on. Around a circle they end with the one that returns to its contig.
    private IEnumerable<ContigLink> JoinsFrom(Tip start)
    {
        for (Tip tip = start; _nearest.TryGetValue(tip, out ContigLink? join) && _nearest[join.To].To == tip;)
        {
            yield return join;
            tip = join.To.Opposite;
            if (tip == start)
                break;
        }
    }

    // Where the scaffold of a contig begins, if that contig is to run forward. A circle is opened at the join with the fewest reads.
    private Tip FirstTip(int contig)
    {
        var start = new Tip(contig, IsStart: true);
        ContigLink[] backwards = [.. JoinsFrom(start)];
        return backwards.Length == 0 ? start
            : backwards[^1].To.Contig == contig ? backwards.MinBy(join => join.Reads)!.From
            : backwards[^1].To.Opposite;
    }
}
