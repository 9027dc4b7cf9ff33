using System.Text;
using Blend.Sequences;
using Blend.Sketches;
using Blend.Sketches.Ends;
using CsCheck;

namespace Blend.Tests.Sketches;

/// <summary>Links and scaffolds from literal evidence. A link is written "A+ B- READS GAP".</summary>
public class LinkTests
{
    // Capitals are long; r, s and t could be repeats; x is too short to be trusted.
    private const string Names = "ABCDrstx";

    private static readonly SequenceCatalog Contigs = Catalog(50_000, 40_000, 30_000, 20_000, 1_300, 1_200, 600, 300);

    [Theory]
    [InlineData("a chain", "A+ B- 5 10, B- C+ 5 -55", "A+ B- C+")]
    [InlineData("a link over a contig", "A+ r+ 5 0, r+ B+ 5 0, A+ B+ 4 1300", "A+ r+ B+")]
    [InlineData("one read that confirms", "A+ r+ 2 0, r+ B+ 1 0, A+ B+ 4 1300", "A+ r+ B+")]
    [InlineData("one read alone", "A+ B+ 1 0", "")]
    [InlineData("one read against three", "A+ B+ 3 0, A+ C+ 1 0", "")]
    [InlineData("one read against four", "A+ B+ 4 0, A+ C+ 1 0", "A+ B+")]
    [InlineData("a fork", "A+ B+ 9 0, A+ C+ 9 0, D+ A+ 9 0", "D+ A+")]
    [InlineData("two gaps for one pair", "A+ B+ 9 0, A+ B+ 9 5000", "")]
    [InlineData("a spanned repeat", "A+ r+ 9 0, C+ r+ 9 0, r+ B+ 9 0, r+ D+ 9 0, A+ B+ 5 1300, C+ D+ 5 1300", "A+ B+, C+ D+")]
    [InlineData("a repeat with a copy half seen", "A+ r+ 9 0, C+ r+ 9 0, r+ D+ 9 0", "")]
    [InlineData("a repeat with two copies half seen", "A+ r+ 9 0, r+ D+ 9 0, A+ B+ 3 1300", "r+ D+")]
    [InlineData("contigs that only happen to fit", "A+ s+ 9 0, A+ t+ 9 1300", "")]
    [InlineData("overlapping contigs", "A+ r+ 9 -500, r+ B+ 9 -600, A+ B+ 9 200", "A+ r+ B+")]
    [InlineData("a scrap", "A+ x+ 9 0, x+ B+ 9 0, A+ B+ 9 300", "A+ B+")]
    [InlineData("a circle", "A+ B+ 9 0, B+ C+ 3 0, C+ A+ 9 0", "C+ A+ B+")]
    [InlineData("a circle of two", "A+ B+ 3 0, B+ A+ 9 0", "B+ A+")]
    public void Only_sure_links_are_joined(string situation, string links, string expected) => string.Join(", ",
        new Scaffolder(Contigs, LinkFilter.Apply(Contigs, Parse(links)).Links, leastReads: 2).Build().Where(parts => parts.Count > 1)
            .Select(parts => string.Join(' ', parts.Select(part => $"{Names[part.Contig]}{(part.IsReverse ? '-' : '+')}"))))
        .Should().Be(expected, situation);

    [Fact]
    public void A_contig_that_leads_into_two_versions_of_a_repeat_is_no_repeat()
    {
        List<ContigLink> links = Parse("A+ t+ 9 0, t+ B+ 5 1300, t+ r+ 5 0, t+ s+ 4 0, r+ B+ 5 0, r+ C+ 5 0, s+ B+ 4 0, s+ C+ 4 0");
        (List<ContigLink> kept, int repeats) = LinkFilter.Apply(Contigs, links);
        kept.Should().Equal(links[..2]);
        repeats.Should().Be(2);
    }

    [Fact]
    public void Reads_that_disagree_on_a_gap_make_separate_links()
    {
        var collector = new LinkCollector(Contigs);
        foreach (int gap in (int[])[100, 5_000, 120, 90, 5_200])
            collector.Add([Hit(0, false, 0, 49_000, 1_000), Hit(1, false, 1_000 + gap, 0, 1_000)]);
        collector.Links().Select(link => (link.Reads, link.Gap)).Should().Equal((3, 100), (2, 5_200));
    }

    [Fact]
    public void No_pair_of_hits_makes_an_impossible_link()
    {
        var hits = Gen.Select(Gen.Int[0, Names.Length - 1], Gen.Bool, Gen.Int[0, 20_000], Gen.Double[0, 1], Gen.Int[50, 300])
            .Select((contig, isReverse, onRead, along, span) =>
                Hit(contig, isReverse, onRead, (int)(along * (Contigs.Length(contig) - span)), span));
        hits.Array[2].Check(2_000, pair =>
        {
            var collector = new LinkCollector(Contigs);
            collector.Add([.. pair.OrderBy(hit => hit.Place.QueryStart)]);
            int readLength = pair.Max(hit => hit.Place.QueryEnd) - pair.Min(hit => hit.Place.QueryStart);
            Assert.All(collector.Links(), link => Assert.True(
                -link.Gap < Math.Min(readLength, Math.Min(Contigs.Length(link.From.Contig), Contigs.Length(link.To.Contig)))));
        });
    }

    [Fact]
    public void Any_links_put_each_contig_in_one_scaffold()
    {
        var tips = Gen.Select(Gen.Int[0, Names.Length - 1], Gen.Bool).Select((contig, isStart) => new Tip(contig, isStart));
        Gen.Select(tips, tips, Gen.Int[1, 9], Gen.Int[-250, 4_000])
            .Select((from, to, reads, gap) => new ContigLink(from, to, reads, gap, 100))
            .Where(link => link.From.Contig != link.To.Contig).List[0, 12].Check(1_000, links => Assert.Equal(
                Enumerable.Range(0, Names.Length),
                new Scaffolder(Contigs, LinkFilter.Apply(Contigs, links).Links, 2).Build()
                    .SelectMany(parts => parts).Select(part => part.Contig).Order()));
    }

    private static ContigHit Hit(int contig, bool isReverse, int onRead, int onContig, int span) =>
        new(new Placement(contig, isReverse, onRead, onRead + span, onContig, onContig + span), 1, 60) { Role = LinkRole.Links };

    private static List<ContigLink> Parse(string links) =>
    [
        .. links.Split(", ").Select(link => link.Split(' ')).Select(words => new ContigLink(
            new Tip(Names.IndexOf(words[0][0]), words[0][1] == '-'), new Tip(Names.IndexOf(words[1][0]), words[1][1] == '+'),
            int.Parse(words[2]), int.Parse(words[3]), Slack: 100)),
    ];

    private static SequenceCatalog Catalog(params int[] lengths)
    {
        var catalog = new SequenceCatalog();
        for (int contig = 0; contig < lengths.Length; contig++)
            catalog.Add(Encoding.ASCII.GetBytes(Names, contig, 1), lengths[contig]);
        return catalog;
    }
}
