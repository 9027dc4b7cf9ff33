using Blend.Hits;
using Blend.Simulation;
using Blend.Tests.Mapping;

namespace Blend.Tests.Splicing;

public class ExonReadTests : SpliceBench
{
    [Fact]
    public void The_vote_places_reads_as_chaining_does_beside_a_processed_pseudogene()
    {
        Gene gene = Gene.Of(Random, 400, 900, 120, 700, 60, 1500, 500), other = Gene.Of(Random, 700, 400, 700);
        string pseudogene = ErrorModel.Divergence(0.01).Apply(Random, gene.Transcript);
        string reference = Bench.Fasta("genome.fa", ("gene", gene.Locus), ("pseudogene", pseudogene), ("other", other.Locus[Gene.Start..]));
        string reads = Bench.Fasta("reads.fa",
            from transcript in (string[])[gene.Transcript, other.Transcript]
            from start in Enumerable.Range(0, (transcript.Length - 100) / 7)
            let read = ErrorModel.Illumina.Apply(Random, transcript.Substring(7 * start, 100))
            select ($"r{transcript.Length}.{start}", start % 2 == 0 ? read : Dna.ReverseComplement(read)));

        Row[] voted = Bench.RunWith(new Shortcuts(), "-ax splice:sr", reference, reads);
        Row[] chained = Bench.RunWith(new Shortcuts { SamplesSeeds = false }, "-ax splice:sr", reference, reads);

        voted.Select(row => string.Join(' ', row.Fields[..6])).Should().Equal(chained.Select(row => string.Join(' ', row.Fields[..6])));
        voted.Zip(chained).Count(both => both.First.Tag("cm") != both.Second.Tag("cm")).Should().BeGreaterThan(100, "the vote takes them");
    }

    [Fact]
    public void A_read_that_runs_two_bases_into_a_listed_intron_is_still_trimmed()
    {
        Gene gene = new(Gene.Exon(Random, 300), Gene.Intron(Random, 500), "GT" + Gene.Exon(Random, 298));
        string genes = Bench.Write("genes.bed", "chr\t1000\t2100\tg\t0\t+\t1000\t2100\t0\t2\t300,300\t0,800\n");

        Map("-x splice:sr", gene, gene.Transcript[152..302])[5].Should().Be("150M");
        Map($"-x splice:sr -j {genes}", gene, gene.Transcript[152..302])[5].Should().Be("148M2S");
    }
}
