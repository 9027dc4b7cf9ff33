using Blend.Sequences;

namespace Blend.Sketches.Ends;

/// <summary>
/// Removes the links that say nothing about the order of contigs. An assembler collapses the copies of a repeat into one contig, which
/// reads then link to the neighbours of every copy; and a chimeric or misplaced read links contigs that are far apart.
/// </summary>
internal static class LinkFilter
{
    /// <summary>Transposons and rRNA operons are shorter. A longer contig with a fork more likely just ends in a repeat.</summary>
    public const int LongestRepeat = 10_000;

    /// <summary>The links that remain, in their order, and the number of contigs that were taken for repeats.</summary>
    public static (List<ContigLink> Links, int Repeats) Apply(SequenceCatalog contigs, List<ContigLink> links)
    {
        HashSet<int> repeats = FindRepeats(new LinkGraph(contigs, links));
        links = links.FindAll(link => !repeats.Contains(link.From.Contig) && !repeats.Contains(link.To.Contig));
        var graph = new LinkGraph(contigs, links);
        bool Stands(ContigLink link) => !graph.IsOutvoted(link, graph[link.From]);
        return (links.FindAll(link => Stands(link) && Stands(link.Flipped)), repeats.Count);
    }

    // A unique contig can seem to fork too, when its reads go on into two versions of one repeat. So the longest contigs are judged
    // first, and each only by its links to those that have passed.
    private static HashSet<int> FindRepeats(LinkGraph graph)
    {
        SequenceCatalog contigs = graph.Contigs;
        HashSet<int> repeats = [];
        bool[] hasPassed = new bool[contigs.Count];
        bool Forks(Tip tip) => graph.Fork(graph[tip].Where(link => hasPassed[link.To.Contig]));
        foreach (int contig in Enumerable.Range(0, contigs.Count).OrderByDescending(contigs.Length))
        {
            if (contigs.Length(contig) <= LongestRepeat && (Forks(new Tip(contig, true)) || Forks(new Tip(contig, false))))
                repeats.Add(contig);
            else
                hasPassed[contig] = graph.IsTrusted(contig);
        }
        return repeats;
    }
}
