using Blend.Indexing;
using Blend.Indexing.Files;
using Blend.Platform;
using Blend.Seeding;
using Blend.Sequences;
using Blend.Simulation;
using CsCheck;

namespace Blend.Tests.Indexing;

public sealed class TableTests
{
    private static readonly Gen<PlainSeeds> Stores = Gen.Select(Gen.ULong, Gen.Int[1, 30], Gen.Int[0, 150], Gen.Int[50, 5000])
        .Select(sample => new PlainSeeds(sample.Item1, sample.Item2, sample.Item3, sample.Item4));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void SeedIndexAgreesWithADictionary(bool isSpilled) => Stores.Check(6, plain =>
    {
        using var index = SeedIndex.Build(plain.NewStore(isSpilled ? new MemoryLimit(450_000) : null), plain.Catalog.Extents, 2);
        plain.Check(index);
    });

    [Fact]
    public void SeedIndexHandlesManyBucketsAndVeryFrequentSeeds()
    {
        foreach (int hashes in (int[])[30, 100_000])
        {
            var plain = new PlainSeeds(1, 10, 4000, hashes);
            using var index = SeedIndex.Build(plain.NewStore(), plain.Catalog.Extents, 2);
            plain.Check(index);
        }
    }

    [Theory]
    [InlineData(100_000, 6)]
    [InlineData(10_000_000, 7)]
    [InlineData(2_000_000_000, 8)]
    public void SparserSeedsTakeWiderPostings(int length, int width)
    {
        var plain = new PlainSeeds(1, 10, 4000, 20_000, length);
        using var index = SeedIndex.Build(plain.NewStore(), plain.Catalog.Extents, 2);
        index.Postings.Width.Should().Be(width);
        plain.Check(index);
    }

    [Theory]
    [InlineData(5, 6.5)]
    [InlineData(10, 4.5)]
    [InlineData(40, 1.2)]
    public void TheSeedsOfAHumanGenomeTakeSixBytesAndASmallDirectory(int window, double gigabytes) =>
        (SeedIndex.BytesFor(2L * 3_100_000_000 / (window + 1), 3_100_000_000) / 1e9).Should().BeApproximately(gigabytes, 0.05);

    [Theory]
    [InlineData(10, 4000, 500, 500_000, 64)]
    [InlineData(10, 4000, 30, 100_000, 64)]
    [InlineData(10, 4000, 100_000, 100_000, 64)]
    [InlineData(10, 4000, 100_000, 100_000, 8)]
    [InlineData(10, 4000, 100_000, 100_000, 64, 4)]
    [InlineData(40, 50, 500, 2_000_000_000, 64)]
    public void BinsGiveTheSameIndexWhicheverWriterHasARange(
        int sequences, int seedsEach, int hashes, int length, int perRound, int spillsFrom = int.MaxValue)
    {
        var plain = new PlainSeeds(6, sequences, seedsEach, hashes, length);
        var random = new SeededRandom(1);
        using var bins = new SeedBins { SharesUpTo = 500, SlabBytes = 12_000, BinsPerRound = perRound };
        SeedBinWriter[] writers = [bins.NewWriter(), bins.NewWriter(), bins.NewWriter()];
        for (int sequence = 0; sequence < sequences; sequence++)
        {
            bins.SpilledBy = sequence >= spillsFrom ? new MemoryLimit(450_000) : null;
            foreach (int from in Enumerable.Range(0, 4).Select(quarter => quarter * (length / 4)))
            {
                Seed[] seeds = [.. plain.Sequences[sequence].Where(seed => seed.Start >= from && seed.Start < from + (length / 4))];
                writers[random.Next(3)].Add(seeds, plain.Catalog.Extents.Start(sequence), from, from + (length / 4));
            }
        }
        using var index = SeedIndex.Build(bins, plain.Catalog.Extents, 2);
        plain.Check(index);
    }

    [Fact]
    public void ThreadsThatShareAStoreKeepItsOrder()
    {
        var plain = new PlainSeeds(2, 20, 60_000, 50_000);
        using var index = SeedIndex.Build(plain.NewStore(), plain.Catalog.Extents, 2);
        index.SeedCount.Should().BeGreaterThan(1 << 19, "there should be several stripes");
        plain.Check(index);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(40)]
    public void PositionsPastFourBillionSurviveIndexingAndSaving(int sequences)
    {
        var plain = new PlainSeeds(5, sequences, 50, 500, length: 2_000_000_000);
        plain.Sequences[^1].Should().NotBeEmpty();
        using var bench = new Workbench();
        using var built =
            new IndexContents(plain.Catalog, SeedIndex.Build(plain.NewStore(), plain.Catalog.Extents, 2), null) { OtherSeeds = [4, 2] };
        plain.Check(built.Index);

        IndexFiles.Save(built, bench.PathOf("wide.idx"), 2);
        using IndexContents opened = IndexFiles.Open(bench.PathOf("wide.idx"), 2);
        plain.Check(opened.Index);
        opened.Catalog.Extents.Total.Should().Be(2_000_000_000L * sequences);
        opened.OtherSeeds.Should().Equal(4, 2);
        bench.Refusal("", bench.PathOf("wide.idx"), bench.Fasta("q.fa", ("q", "ACGT"))).Should().Contain("not made from bases");
        CheckOverlapTables(plain, cutOff: 30);
    }

    [Fact]
    public void OverlapTablesAgreeWithADictionary() =>
        Gen.Select(Stores, Gen.Int[1, 40]).Check(6, sample => CheckOverlapTables(sample.Item1, sample.Item2));

    [Fact]
    public void OverlapTableLinksTheSeedsOfSeveralBlocks()
    {
        var plain = new PlainSeeds(4, 300, 3000, 1_000_000);
        using var table =
            new OverlapTable(plain.NewStore(), plain.Catalog.Extents, new RepeatOptions(Fixed: 20), 3, linksWithinReads: true);
        table.SeedCount.Should().BeGreaterThan(600_000);
        plain.Check(table, 0, 3, 20);
        plain.Check(table, 285, 290, 20);
    }

    [Theory]
    [InlineData(SeedBlock.MaxSeeds + 500, 200_000)]
    [InlineData(300, 3 * BlockWord.MaxOffset)]
    public void OneReadMayFillSeveralBlocks(int seedsEach, int length)
    {
        var plain = new PlainSeeds(7, 3, seedsEach, 2 * seedsEach, length);
        using var table =
            new OverlapTable(plain.NewStore(), plain.Catalog.Extents, new RepeatOptions(Fixed: 9), 2, linksWithinReads: true);
        plain.Check(table, 0, 1 + Array.FindIndex(plain.Sequences, seeds => seeds.Length > 0), 9);
        table.SeedCount.Should().BeGreaterThan(seedsEach);
    }

    [Fact]
    public void ALinkStandsForAtMostSoManyOccurrences()
    {
        var plain = new PlainSeeds(3, 3000, 1, 1);
        plain.ByHash[0].Count().Should().BeGreaterThan(StoredSeed.MaxLinked + 100);
        CheckOverlapTables(plain, cutOff: 9999, mostReads: 20);
    }

    [Fact]
    public void CutOffIsOneAboveTheCountBelowTheTopFraction() =>
        Gen.Select(Gen.OneOf(Gen.Int[1, 30], Gen.Int[1020, 1030]).Array[0, 60], Gen.Double[0, 1]).Check(60, sample =>
        {
            (int[] counts, double fraction) = sample;
            var histogram = new OccurrenceHistogram();
            histogram.AddRuns([.. counts.SelectMany((count, key) => Enumerable.Range(0, count).Select(n => ((ulong)key << 12) | (uint)n))],
                12);
            int expected = counts.OrderDescending().Skip((int)(counts.Length * fraction)).FirstOrDefault() + 1;

            new RepeatOptions(fraction, Floor: 0).CutOff(histogram).Should().Be(expected);
            new RepeatOptions(fraction, Floor: 10, Ceiling: 500).CutOff(histogram).Should().Be(Math.Clamp(expected, 10, 500));
            new RepeatOptions(fraction, Fixed: 7).CutOff(histogram).Should().Be(7);
        });

    private static void CheckOverlapTables(PlainSeeds plain, int cutOff, int mostReads = 100)
    {
        (Boundaries extents, int count) = (plain.Catalog.Extents, Math.Min(mostReads, plain.Catalog.Count));
        foreach (bool withinReads in (bool[])[false, true])
        {
            using var whole = new OverlapTable(plain.NewStore(), extents, new RepeatOptions(Fixed: cutOff), 2, withinReads);
            plain.Check(whole, 0, count, cutOff, withinReads);
        }

        using SeedStore store = plain.NewStore(new MemoryLimit());
        using var index = SeedIndex.Build(SeedBins.From(store, extents, 2), extents, 2);
        var spilled = new SpilledOverlapTable(index, extents, cutOff, 3);
        foreach (int[] reads in Enumerable.Range(0, count).Chunk(11))
        {
            using var part = new OverlapPart(spilled, new OverlapQueries(store), reads[0], reads[^1] + 1, 2);
            plain.Check(part, reads[0], reads[^1] + 1, cutOff);
        }
    }
}
