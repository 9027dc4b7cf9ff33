using Blend.Runs;
using Blend.Simulation;
using Blend.Tests.Mapping;

namespace Blend.Tests.Library;

public class LibraryTests : MappingBench
{
    public static TheoryData<string> MappingPresets =>
        [.. Presets.All.Where(preset => !preset.Options.AllVersusAll).Select(preset => preset.Name)];

    [Theory]
    [MemberData(nameof(MappingPresets))]
    public void Every_preset_gives_what_the_command_line_gives(string preset)
    {
        NamedSequence[] targets = [new("chr", Genome[..9000]), new("twin", Genome[..2000])];
        NamedSequence[] reads =
        [
            new("repeat", Genome[100..250]), new("long", Mutate(Genome[300..1800], 700)),
            new("split", Genome[3000..3600] + Genome[7000..7600]), new("lower", Reverse(Genome[5000..5150]).ToLowerInvariant()),
        ];
        string reference = Bench.Fasta("reference.fa", targets.Select(target => (target.Name, target.Bases)));
        foreach (bool aligns in new[] { true, false })
        {
            using var mapper = Mapper.Build(targets, new MapperOptions { Preset = preset, Align = aligns, Threads = 1 });
            Row[] expected = Bench.Run($"-t1 -x {preset} {(aligns ? "-c" : "")}", reference, Fasta(reads)).Rows;

            reads.SelectMany(read => mapper.Map(read.Bases, read.Name)).Select(hit => (hit.ToString(), hit.Cigar))
                .Should().NotBeEmpty().And.Equal(expected.Select(row => (Columns(row), row.Tag("cg"))));
        }
    }

    [Theory]
    [InlineData("map-ont", 60)]
    [InlineData("map-hifi", 200)]
    [InlineData("sr", 9000)]
    public void One_short_target_gets_the_index_that_a_file_of_it_does(string preset, int length)
    {
        var options = new MapperOptions { Preset = preset };
        string bases = Genome[..length].ToLowerInvariant() + "NR" + Genome[..40];
        using Mapper built = Mapper.Build([new("one", bases)], options), opened = Mapper.Open(Bench.Fasta("1.fa", ("one", bases)), options);

        built.Save(Bench.PathOf("built.idx"));
        opened.Save(Bench.PathOf("opened.idx"));

        File.ReadAllBytes(Bench.PathOf("built.idx")).Should().Equal(File.ReadAllBytes(Bench.PathOf("opened.idx")));
    }

    [Fact]
    public void Threads_that_share_a_mapper_get_what_the_command_line_gives()
    {
        NamedSequence[] reads = Reads(ErrorModel.Ont, 2000, 3);
        Row[] expected = Bench.Run("-c", Bench.Fasta("reference.fa", ("chr", Genome)), Fasta(reads)).Rows;
        using var mapper = Mapper.Build([new NamedSequence("chr", Genome.ToLowerInvariant())]);

        SequenceHit[] found =
            [.. reads.AsParallel().AsOrdered().WithDegreeOfParallelism(4).SelectMany(read => mapper.Map(read.Bases, read.Name))];

        found.Select(hit => (hit.ToString(), hit.Cigar)).Should().NotBeEmpty()
            .And.Equal(expected.Select(row => (Columns(row), row.Tag("cg"))));
    }

    [Theory]
    [InlineData("sr")]
    [InlineData("map-ont")]
    public void A_pair_and_its_tags_are_those_of_the_command_line(string preset)
    {
        // Only its mate tells which copy the first read comes from.
        string first = Mutate(Genome[100..250], 70), second = Reverse(Genome[400..470] + Genome[473..550]);
        string reference = Bench.Fasta("reference.fa", ("twin", Genome[..300]), ("chr", Genome));
        Row[] expected = Bench.Run($"-c --cs --MD --frag=yes -x {preset}", reference, Fasta([new("r", first), new("r", second)])).Rows;
        using var mapper = Mapper.Open(reference, new MapperOptions { Preset = preset, DifferenceTags = true });

        var hits = mapper.MapPair(first, second, "r");

        (hits.First[0].TargetName, hits.Second[0].IsReverse).Should().Be(("chr", true));
        hits.First.Concat(hits.Second).Select(hit => (hit.ToString(), hit.CsTag, hit.MdTag))
            .Should().Equal(expected.Select(row => (Columns(row), row.Tag("cs"), row.Tag("MD"))));
    }

    [Fact]
    public void A_spliced_hit_knows_its_transcript_strand()
    {
        string gene = Genome[..1000] + "GTAAGT" + Genome[1006..1994] + "TTTCAG" + Genome[2000..3000];
        string transcript = gene[600..1000] + gene[2000..2400];
        using var mapper = Mapper.Build([new("gene", gene)], new MapperOptions { Preset = "splice" });

        new[] { transcript, Reverse(transcript), gene[..500] }.Select(read => mapper.Map(read).Single().TranscriptStrand)
            .Should().Equal(1, -1, 0);
    }

    [Fact]
    public void Names_and_bases_are_fetched()
    {
        using var mapper = Mapper.Build([new("b", Genome), new("a", "acgtRn")]);

        mapper.TargetNames.Should().Equal("b", "a");
        (mapper.GetBases("a"), mapper.GetBases("a", 6), mapper.GetBases("b", 33, 1001)).Should().Be(("ACGTNN", "", Genome[33..1001]));
        foreach ((string name, int start) in new[] { ("c", 0), ("a", -1), ("a", 7) })
            FluentActions.Invoking(() => mapper.GetBases(name, start)).Should().Throw<ArgumentException>();
    }

    [Fact]
    public void A_saved_index_opens_here_and_on_the_command_line()
    {
        string path = Bench.PathOf("reference.idx"), read = Reverse(Genome[500..2500]);
        using (var built = Mapper.Open(Bench.Fasta("reference.fa", ("chr", Genome)), new MapperOptions { Align = false }))
        {
            built.Map(read).Single().Cigar.Should().BeNull();
            built.Save(path);
        }
        using var opened = Mapper.Open(path);

        opened.Map(read).Single().Should().BeEquivalentTo(
            new
            {
                TargetName = "chr",
                TargetStart = 500,
                TargetEnd = 2500,
                IsReverse = true,
                IsPrimary = true,
                EditDistance = 0,
                Score = 4000
            });
        Bench.Run("-c", path, Bench.Fasta("read.fa", ("read", read))).Rows.Single().Tag("cg").Should().Be("2000M");
    }

    [Theory]
    [InlineData("map-ont", null, 2)]
    [InlineData("map-ont", false, 1)]
    [InlineData("sr", null, 1)]
    [InlineData("sr", true, 2)]
    public void Secondary_hits_are_a_choice(string preset, bool? secondary, int hits)
    {
        using var mapper = Mapper.Build([new("a", Genome), new("b", Genome)], new MapperOptions { Preset = preset, Secondary = secondary });

        mapper.Map(Genome[..250]).Should().HaveCount(hits);
    }

    [Theory]
    [InlineData("ava-hifi")]
    [InlineData("ava-ont")]
    [InlineData("ava-pb")]
    public void Overlaps_are_those_of_the_command_line(string preset)
    {
        NamedSequence[] reads = Reads(ErrorModel.Hifi, 1000, 10);

        Overlapper.Find(reads, preset, threads: 3).Select(overlap => overlap.ToString())
            .Should().NotBeEmpty().And.Equal(Bench.Run($"-x {preset}", Fasta(reads), Fasta(reads)).Rows.Select(Columns));
    }

    [Fact]
    public void Cancellation_stops_an_endless_input()
    {
        using var source = new CancellationTokenSource();
        IEnumerable<NamedSequence> endless = Enumerable.InfiniteSequence(0, 1).Select(i =>
        {
            if (i == 20)
                source.Cancel();
            return new NamedSequence($"s{i}", Genome);
        });

        FluentActions.Invoking(() => Mapper.Build(endless, cancellation: source.Token)).Should().Throw<OperationCanceledException>();
        FluentActions.Enumerating(() => Overlapper.Find(endless, "ava-ont", cancellation: source.Token)).Should()
            .Throw<OperationCanceledException>();
    }

    [Fact]
    public void An_exception_from_the_callers_sequences_is_not_lost()
    {
        Exception fault = new TimeoutException();
        IEnumerable<NamedSequence> failing = Enumerable.Range(0, 3).Select(i => i < 2 ? new NamedSequence($"s{i}", Genome) : throw fault);

        FluentActions.Invoking(() => Mapper.Build(failing)).Should().Throw<TimeoutException>();
        fault = new IOException("the disk is gone");
        FluentActions.Enumerating(() => Overlapper.Find(failing, "ava-ont")).Should().Throw<BlendException>()
            .Which.InnerException.Should().BeSameAs(fault);
    }

    [Fact]
    public void Misuse_is_an_exception()
    {
        var mapper = Mapper.Build([new("chr", Genome)]);

        mapper.Map("").Should().BeEmpty();
        mapper.Invoking(m => m.Map("AC-T")).Should().Throw<BlendException>().WithMessage("*position 3*");
        FluentActions.Invoking(() => Mapper.Build([new("two words", "ACGT")])).Should().Throw<BlendException>();
        FluentActions.Invoking(() => Mapper.Build([new("a", "AC\n>b\nGT")])).Should().Throw<BlendException>();
        FluentActions.Invoking(() => Mapper.Open(Bench.PathOf("absent.fa"))).Should().Throw<BlendException>().WithMessage("*absent.fa*");
        FluentActions.Invoking(() => Overlapper.Find([], "map-ont")).Should().Throw<ArgumentException>();
        FluentActions.Invoking(() => new NamedSequence("a", null!)).Should().Throw<ArgumentNullException>();
        FluentActions.Invoking(() => Mapper.Build([null!])).Should().Throw<ArgumentException>();
        mapper.Dispose();
        mapper.Dispose();
        mapper.Invoking(m => m.Map("ACGT")).Should().Throw<ObjectDisposedException>();
    }

    private static string Columns(Row row) => string.Join('\t', row.Fields[..12]);

    private NamedSequence[] Reads(ErrorModel errors, int length, int depth) =>
        [.. ReadSimulator.Sample(Random, "chr", Genome, errors, length, depth).Select(read => new NamedSequence(read.Name, read.Bases))];

    private string Fasta(NamedSequence[] reads) => Bench.Fasta("reads.fa", reads.Select(read => (read.Name, read.Bases)));
}
