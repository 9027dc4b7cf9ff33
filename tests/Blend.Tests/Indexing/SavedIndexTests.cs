using Blend.Compare;
using Blend.Indexing.Files;
using Blend.Runs;
using Blend.Seeding;

namespace Blend.Tests.Indexing;

public sealed class SavedIndexTests : SampleBench
{
    [Theory]
    [InlineData("-x map-ont", "-a --MD")]
    [InlineData("-x map-pb", "-c")]
    [InlineData("-x map-hifi", "")]
    [InlineData("-x ava-hifi", "")]
    [InlineData("-x splice", "")]
    [InlineData("-x asm5", "")]
    public void ASavedIndexMapsAsItsSequencesDo(string preset, string output)
    {
        string expected = Output($"{preset} {output}", Target, Queries), saved = Save(preset, "any-name.fa");
        Output($"{preset} {output}", saved, Queries).Should().Be(expected);
        Bench.Run(preset, saved, Queries).Errors.Should().NotContain("warning");
    }

    [Fact]
    public void APreloadedIndexIsAllInMemoryAndMapsTheSame()
    {
        string saved = Save();
        Output("-c --idx-preload", saved, Queries).Should().Be(Output("-c", Target, Queries));
        using LoadedReference loaded = LoadedReference.Open(saved, Presets.Default.Options, new LoadOptions { PreloadsIndex = true });
        (loaded.Reference.Index.Directory.ShowsFile, loaded.Reference.Index.Checks!.ArePending).Should().Be((false, false));
        Bench.Run("--idx-preload", Target, Queries).Errors.Should().Contain("--idx-preload has no effect");
    }

    [Fact]
    public void QueriesAreMappedWhileTheIndexIsSaved()
    {
        Output("-x ava-ont", "-d", Bench.PathOf("reads.idx"), Queries, Queries).Should().Be(Output("-x ava-ont", Queries, Queries));
        Output("-x ava-ont", Bench.PathOf("reads.idx"), Queries).Should().Be(Output("-x ava-ont", Queries, Queries));
    }

    [Fact]
    public void TheFileIsTheSameHoweverItIsMade()
    {
        byte[] expected = File.ReadAllBytes(Save("-t1"));
        File.ReadAllBytes(Save("-t4", "threads.idx")).SequenceEqual(expected).Should().BeTrue();
        File.ReadAllBytes(Save("-I 16k", "parts.idx")).SequenceEqual(expected).Should().BeTrue();
        File.ReadAllBytes(Save("", "copy.idx", Bench.PathOf("ref.idx"))).SequenceEqual(expected).Should().BeTrue();
    }

    [Theory]
    [InlineData("-x map-hifi -k 21")]
    [InlineData("-x map-pb")]
    public void SavedSeedsWinWithAWarning(string flags)
    {
        string saved = Save("-x lr:hq --neighbors 3 -k 15 -w 9 --fixed-bits 34 -H");
        Bench.Run(flags, saved, Queries).Errors.Should()
            .MatchRegex(@"warning: .*ref.idx was indexed with BLEND-I k=17 \(3 items of 15\) w=9 bits=34 -H");
        // Chain scores are stated for the seeds that minimap2 would use, which -k names.
        Alignments(Output($"-c {flags}", saved, Queries))
            .Should().Be(Alignments(Output($"-c {flags} --neighbors 3 -k 15 -w 9 --fixed-bits 34 -H", Target, Queries)));

        static string Alignments(string paf) => string.Join('\t', paf.Split('\t').Where(field => field is not ['s', '1' or '2', ':', ..]));
    }

    [Theory]
    [InlineData("-f 1")]
    [InlineData("-f 0.1 -U 1,2")]
    public void TheRepeatCutOffIsChosenWhenMapping(string flags) =>
        Output(flags, Save(), Queries).Should().Be(Output(flags, Target, Queries)).And.NotBe(Output("", Target, Queries));

    [Fact]
    public void AnIndexWithoutBasesMapsButCannotAlign()
    {
        string bare = Save("--idx-no-seq", "bare.idx");
        (new FileInfo(Save()).Length - new FileInfo(bare).Length).Should().BeGreaterThan(Genome.Length / 4);
        Output("", bare, Queries).Should().Be(Output("", Target, Queries));
        Bench.Refusal("-c", bare, Queries).Should().ContainAll("bare.idx", "without bases");
        Bench.Run("--idx-no-seq", Target, Queries).Errors.Should().Contain("no effect without -d");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void AnIndexOfEachVersionMapsAndIsCopiedUnchanged(int version)
    {
        // These files must never be made again: they stand for the indexes that users have saved.
        string fixture = Checkout.PathOf($"tests/Blend.Tests/Indexing/Fixtures/version{version}.idx");
        byte[] saved = File.ReadAllBytes(fixture);
        saved[8].Should().Be((byte)version);
        File.ReadAllBytes(Save("", "copy.idx", fixture)).SequenceEqual(saved).Should().BeTrue();
        string bases = File.ReadAllLines(Path.ChangeExtension(fixture, ".fa"))[3];
        Row hit = Bench.Run("-c --cs=long", fixture, Bench.Fasta("q.fa", ("q", bases[50..750]))).Rows.Should().ContainSingle().Subject;
        hit.Fields[4..9].Should().Equal("+", "second", "803", "50", "750");
        hit.Tag("cs").Should().Be($"={bases[50..750]}");
    }

    /// <summary>A change to one of these values makes every saved index of that kind unusable.</summary>
    [Theory]
    [InlineData(false, 13, 12, 3, 32, false, 401818484u)]
    [InlineData(false, 17, 40, 3, 40, false, 392922157u)]
    [InlineData(false, 15, 10, 3, 38, true, 1991079434u)]
    [InlineData(false, 7, 5, 15, 24, false, 2742578303u)]
    [InlineData(false, 21, 11, 1, 42, false, 3786693059u)]
    [InlineData(true, 25, 100, 3, 50, false, 1952572217u)]
    [InlineData(true, 19, 20, 8, 64, true, 3737869938u)]
    public void SeedsKeepTheirDefinition(bool strobemers, int k, int w, int n, int bits, bool compress, uint probe) =>
        IndexHeader.ProbeOf(new SeedOptions(strobemers ? SeedKind.Strobemers : SeedKind.Immediate, k, w, n, bits, compress)).Should()
            .Be(probe);

    [Fact]
    public void ALoadedReferenceCanBeSavedAndOpened()
    {
        MapOptions hifi = Presets.Find("map-hifi")!.Options;
        using LoadedReference built = LoadedReference.Open(Target, hifi, new LoadOptions { KeepsEverything = true });
        built.Save(Bench.PathOf("saved"), 1);
        using LoadedReference opened = LoadedReference.Open(Bench.PathOf("saved"), Presets.Default.Options, new LoadOptions());
        opened.Options.Should().Be(Presets.Default.Options with { Seeds = Presets.Default.Options.Seeds.Using(hifi.Seeds) });
        (opened.Reference.Catalog.Count, opened.Reference.Index.SeedCount).Should().Be((Contigs.Length, built.Reference.Index.SeedCount));
    }
}
