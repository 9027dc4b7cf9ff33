using Blend.Sequences;

namespace Blend.Sketches.Ends;

/// <summary>
/// The links at each tip. Each link says where another contig lies beyond the tip, so two of them conflict if they put different
/// contigs in one place. Either a few reads are wrong, or the tip is a fork: it is part of a repeat, whose copies go on differently.
/// </summary>
internal sealed class LinkGraph
{
    /// <summary>Shorter contigs are mostly scraps of repeats, and within the error of a gap. They decide nothing about others.</summary>
    public const int ShortestTrusted = 500;

    // A link is taken for an error if a conflicting one has so many times its reads. The copies of a repeat are more even than that.
    private const int Outvoting = 4;

    private readonly List<ContigLink>?[] _byTip;

    public LinkGraph(SequenceCatalog contigs, IEnumerable<ContigLink> links)
    {
        (Contigs, _byTip) = (contigs, new List<ContigLink>?[2 * contigs.Count]);
        foreach (ContigLink link in links)
        {
            (_byTip[link.From.Number] ??= []).Add(link);
            (_byTip[link.To.Number] ??= []).Add(link.Flipped);
        }
    }

    public SequenceCatalog Contigs { get; }

    public IEnumerable<Tip> Tips => Enumerable.Range(0, _byTip.Length).Select(number => new Tip(number / 2, number % 2 == 1));

    /// <summary>The links from a tip.</summary>
    public IReadOnlyList<ContigLink> this[Tip tip] => (IReadOnlyList<ContigLink>?)_byTip[tip.Number] ?? [];

    public bool IsTrusted(int contig) => Contigs.Length(contig) >= ShortestTrusted;

    /// <summary>For two links from one tip, the link from the nearer contig to the farther, if there is one that agrees.</summary>
    public ContigLink? LinkBetween(ContigLink near, ContigLink far) => _byTip[near.To.Opposite.Number]?.Find(link =>
        link.To == far.To && Math.Abs(link.Gap - GapBetween(near, far)) <= link.Slack + near.Slack + far.Slack);

    /// <summary>Whether one of the other links from its tip shows a link to be an error.</summary>
    public bool IsOutvoted(ContigLink link, IEnumerable<ContigLink> others) =>
        others.Any(other => other.Reads >= Outvoting * link.Reads && IsTrusted(other.To.Contig) && Conflict(link, other));

    /// <summary>Whether some links from one tip conflict, and errors do not explain it.</summary>
    public bool Fork(IEnumerable<ContigLink> links)
    {
        List<ContigLink> standing = [];
        foreach (ContigLink link in links.OrderByDescending(link => link.Reads))
        {
            if (IsOutvoted(link, standing))
                continue;
            if (standing.Exists(other => Conflict(link, other)))
                return true;
            standing.Add(link);
        }
        return false;
    }

    // Whether two links from one tip cannot both hold. Contigs may overlap if reads show that they do.
    private bool Conflict(ContigLink a, ContigLink b)
    {
        (ContigLink near, ContigLink far) = a.Gap <= b.Gap ? (a, b) : (b, a);
        return a.To.Contig == b.To.Contig ? a != b : GapBetween(near, far) < -(a.Slack + b.Slack) && LinkBetween(near, far) is null;
    }

    private long GapBetween(ContigLink near, ContigLink far) => (long)far.Gap - near.Gap - Contigs.Length(near.To.Contig);
}
