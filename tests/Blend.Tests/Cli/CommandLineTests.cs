using System.IO.Compression;
using Blend.Cli.Map;
using Blend.Runs;
using Blend.Tests.Mapping;
using Blend.Writing;

namespace Blend.Tests.Cli;

public class CommandLineTests : MappingBench
{
    [Theory]
    [InlineData("-ax map-hifi -t 4 -K 20000 --secondary=no a b")]
    [InlineData("a -t2 b -axmap-hifi -t4 -K20k --secondary no")]
    [InlineData("--sam --mb=0.02M -x map-pb -t 4 --secondary=n -x map-hifi -- a b")]
    public void The_habits_of_getopt_all_mean_the_same(string line)
    {
        Settings settings = Parse(line);

        (settings.PresetName, settings.Job.Threads, settings.Job.QueryBasesInMemory, settings.Output.Format, settings.Output.Secondaries)
            .Should().Be(("map-hifi", 4, 20_000L, OutputFormat.Sam, false));
        settings.Paths.Should().Equal("a", "b");
    }

    [Fact]
    public void A_preset_applies_first_wherever_it_stands() =>
        Parse("-A 5 -xlr:hq").Options.Should().BeEquivalentTo(Parse("-x lr:hq -A 5").Options)
            .And.NotBeEquivalentTo(Parse("-x lr:hq").Options);

    [Fact]
    public void Only_real_files_are_taken_for_files() => Parse("--cs blend - -- -odd").Paths.Should().Equal("blend", "-", "-odd");

    [Theory]
    [InlineData("-x.paf")]
    [InlineData("--out")]
    [InlineData("--")]
    [InlineData("-a")]
    [InlineData("a=b:c")]
    [InlineData("")]
    public void Any_text_may_be_a_value(string value)
    {
        Settings settings = MapCommand.Parse(["-co", value, "a", "--stats", value, "b"]);

        (settings.Job.OutputPath, settings.StatsPath, settings.Output.Format).Should().Be((value, value, OutputFormat.Paf));
        settings.Paths.Should().Equal("a", "b");
    }

    [Theory]
    [InlineData("-x sr --frag no", "-x sr --frag=no")]
    [InlineData("--frag yes", "--frag")]
    [InlineData("-I 8GB -K 500Mb -g 2kb", "-I 8G -K 500M -g 2000")]
    [InlineData("-t0 -n0 -U0", "-t1 -n1 -U1")]
    [InlineData("-cS --lj-min-ratio 0.5 --print-chains --print-aln-seq", "-c --cs=long")]
    [InlineData("-x lr", "-x map-ont")]
    [InlineData("-x lr:hqae", "-x lr:hqae -U50,500")]
    [InlineData("-N0 --secondary=yes", "--secondary=no")]
    [InlineData("-x asm5 -N3 -N0", "-x asm5 --secondary=no")]
    [InlineData("-N0 -N3", "-N3")]
    [InlineData("-u both", "--splice -ub")]
    [InlineData("-u forward -u none", "--dbg-seed-occ")]
    public void What_minimap2_lets_pass_has_its_meaning(string line, string plain)
    {
        (Settings given, Settings meant) = (Parse(line), Parse(plain));

        given.Options.Should().BeEquivalentTo(meant.Options);
        (given.Job.Threads, given.Job.Limit, given.Job.QueryBasesInMemory).Should()
            .Be((meant.Job.Threads, meant.Job.Limit, meant.Job.QueryBasesInMemory));
        given.Paths.Should().BeEmpty();
    }

    [Theory]
    [InlineData("-k 19", "BLEND-I k=19 (3 items of 17) w=12 bits=38")]
    [InlineData("-k 5 -w 4 -H", "minimizers k=5 w=4 bits=10 -H")]
    [InlineData("-k 9 --neighbors 7 --fixed-bits 30", "BLEND-I k=15 (7 items of 9) w=12 bits=30")]
    [InlineData("--strobemers -k 19 -w 50", "BLEND-S k=21..119 (3 items of 19) w=50 bits=38")]
    [InlineData("-x ava-hifi --immediate -k 28", "BLEND-I k=28 (3 items of 26) w=100 bits=56")]
    public void The_seed_flags_combine(string line, string seeds) => Parse(line).Seeds.ToString().Should().Be(seeds);

    [Theory]
    [InlineData("--secundary=no", "unknown option --secundary; did you mean --secondary?")]
    [InlineData("-aZ", "unknown option -Z")]
    [InlineData("-x map-hfi", "unknown preset 'map-hfi'; did you mean map-hifi?")]
    [InlineData("--ma 1", "could be any of")]
    [InlineData("-k 29", "bad value '29' for -k: it must be from 1 to 28")]
    [InlineData("-t -1", "bad value '-1' for -t")]
    [InlineData("-t two", "not a number")]
    [InlineData("-N 1.5", "whole number")]
    [InlineData("-r 1,2,3", "at most two values")]
    [InlineData("--cs=medium", "one of none, short, long")]
    [InlineData("--MD=yes", "takes no value")]
    [InlineData("-k -a", "bad value '-a' for -k")]
    [InlineData("--strobemers -w 255 --neighbors 100", "the limit is 8191")]
    [InlineData("-R ID:x", "bad read group")]
    [InlineData("--qstrand", "--qstrand is not supported")]
    [InlineData("-T 20", "-T is not supported")]
    [InlineData("-x hifi", "did you mean map-hifi?")]
    [InlineData("--dbg-no-rescore", "unknown option --dbg-no-rescore; see blend --help")]
    [InlineData("-I 0", "it must be at least 1")]
    [InlineData("--for-only --rev-only", "leave no strand")]
    [InlineData("--write-junc", "--write-junc needs a splice preset")]
    [InlineData("missing.fa", "cannot read missing.fa: no such file")]
    public void A_mistake_gets_one_line(string flags, string message)
    {
        string path = Bench.Fasta("a.fa", ("a", Genome[..500]));

        Bench.Refusal(flags, path, path).Should().Contain(message);
    }

    [Theory]
    [InlineData("-x map-ont --secondary=no -L --MD -A 2 -B 4 -O 4,24 -E 2,1 -t 2 -a")]
    [InlineData("-x map-pb -k 17 -a -p 0.5 -N 10 --sam-hit-only -L -K 1G -z 1000 -Q --secondary-seq -I 64G")]
    [InlineData("-c -x asm5 -B5 -O4,16 --no-long-join -r 85 -N 50 -s 65 -z 200 --mask-level 0.9 --min-occ 200 -g 2500 --score-N 2 --cs")]
    [InlineData("-c --paf-no-hit -xasm5 --cs -z200,200")]
    [InlineData(@"--split-prefix tmp -a -x lr:hq -R @RG\tID:x\tSM:y")]
    [InlineData("-x asm20 -m 10 -z 10000,50 -r 50000,2000000 --end-bonus=100 --secondary=no -O 5,56 -E 4,1 -B 5 -a --eqx -Y")]
    public void Command_lines_from_pipelines_run(string flags) =>
        Map(flags, Genome[1000..4000]).Should().ContainSingle().Which.Tag("NM").Should().Be("0");

    [Theory]
    [InlineData("-A 3", "-A has no effect without -a or -c")]
    [InlineData("--print-qname", "--print-qname has no effect")]
    [InlineData("-c -Y", "-Y has no effect without -a")]
    [InlineData("-x ava-ont -N 3", "-N has no effect with -x ava-ont")]
    [InlineData("-x sr -x map-ont", "-x sr has no effect, since -x map-ont replaces it")]
    [InlineData("-x sr -U 5,10", "-U has no effect with the fixed cut-off -f 1000")]
    [InlineData("--cs --ds", "--cs has no effect with --ds")]
    [InlineData("--ds --cs", "--cs has no effect with --ds")]
    [InlineData("--split-prefix tmp", "--split-prefix has no effect without -I")]
    [InlineData("--hard-mask-level --mask-len 9", "--mask-len has no effect with --hard-mask-level")]
    [InlineData("-x splice --write-junc --MD", "--MD has no effect with --write-junc")]
    [InlineData("-G 10k", "-G has no effect without a splice preset or --splice")]
    [InlineData("-ax sr --chain-gap-scale 2", "--chain-gap-scale has no effect on reads of up to 500 bases")]
    [InlineData("-ax sr --max-chain-iter 9", "--max-chain-iter has no effect on reads of up to 500 bases")]
    [InlineData("-ax sr --cap-sw-mem 1M", "--cap-sw-mem has no effect on reads of up to 500 bases")]
    public void A_flag_that_cannot_act_gets_a_warning(string flags, string warning)
    {
        string path = Bench.Fasta("a.fa", ("a", Genome[..500]));

        Bench.Run(flags, path, path).Errors.Should().Contain($"warning: {warning}");
    }

    [Theory]
    [InlineData("--alt")]
    [InlineData("--junc-bed")]
    [InlineData("-j")]
    public void No_output_overwrites_the_file_of_an_option(string flag)
    {
        string path = Bench.Fasta("a.fa", ("a", Genome[..500])), table = Bench.Write("table", "a\t100\t200\tx\t0\t+\n");

        Bench.Refusal($"-cx splice {flag} {table} -d {table}", path, path).Should().Contain("would overwrite the input");
    }

    [Theory]
    [InlineData("out.sam", "out.sam: it will hold PAF")]
    [InlineData("out.sam.gz", "out.sam.gz: it will hold PAF")]
    [InlineData("out.paf.xz", "out.paf.xz: it will hold plain text")]
    public void A_name_that_promises_another_format_gets_a_warning(string name, string warning)
    {
        string path = Bench.Fasta("a.fa", ("a", Genome[..500]));

        Bench.Run("", "-o", Bench.PathOf(name), path, path).Errors.Should().Contain(warning);
    }

    [Fact]
    public void Alternative_names_may_be_compressed_and_must_name_a_target()
    {
        string path = Bench.Fasta("a.fa", ("a", Genome[..500])), names = Bench.PathOf("alt.gz");
        using (var gzip = new GZipStream(File.Create(names), CompressionMode.Compress))
            gzip.Write("b\tmore\r\n\nc"u8);

        Parse($"--alt {names}").Selection.AltTargets.Should().Equal("b", "c");
        Bench.Run($"--alt {names}", path, path).Errors.Should().Contain("warning: --alt has no effect");
    }

    [Fact]
    public void Every_preset_maps_an_exact_read()
    {
        foreach (Preset preset in Presets.All)
            Map($"-cx {preset.Name}", Genome[1000..2000]).Should().ContainSingle(preset.Name).Which.Tag("cg").Should().Be("1000M");
    }

    [Fact]
    public void The_long_help_lists_every_flag_and_the_short_one_the_common_ones()
    {
        string brief = Bench.Run("--help").Console, full = Bench.Run("--help-all").Console;

        full.Should().ContainAll(MapCommand.Groups.SelectMany(group => group.Flags).SelectMany(flag => flag.Spellings));
        full.Should().ContainAll(Presets.All.Select(preset => $"  {preset.Name} "));
        brief.Should().ContainAll("--help-all", "[map-ont]", "[15 (3 items of 13)]", "ava-hifi", "Examples:").And.NotContain("--rmq");
    }

    [Fact]
    public void The_short_help_fits_a_screen_and_starts_with_what_every_run_needs()
    {
        string[] lines = Bench.Run("--help").Console.TrimEnd().Split('\n');

        lines.Length.Should().BeLessThanOrEqualTo(60);
        lines.Where(line => line.StartsWith("  -", StringComparison.Ordinal)).Take(4).Select(line => line[2..4])
            .Should().Equal("-x", "-a", "-o", "-t");
    }

    [Fact]
    public void The_log_shows_the_seed_length_that_was_asked_for()
    {
        string path = Bench.Fasta("a.fa", ("a", Genome[..500]));

        Bench.Run("-k13", path, path).Errors.Should().Contain("BLEND-I k=13 (3 items of 11) w=12");
    }

    [Fact]
    public void Verbosity_silences_the_log()
    {
        string path = Bench.Fasta("a.fa", ("a", Genome[..500]));

        Bench.Run("", path, path).Errors.Should().Contain("indexed 1 sequence");
        Bench.Run("-v 2", path, path).Errors.Should().BeEmpty();
    }

    private static Settings Parse(string line) => MapCommand.Parse(line.Split(' '));
}
