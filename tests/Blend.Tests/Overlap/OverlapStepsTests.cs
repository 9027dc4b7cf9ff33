using System.IO.Compression;
using Blend.Simulation;
using Blend.Tests.Compression;
using Blend.Tests.Indexing;

namespace Blend.Tests.Overlap;

/// <summary>An overlap in steps gives the output of one plain run, or refuses the files that it is handed.</summary>
public sealed class OverlapStepsTests : SampleBench
{
    private const string Hifi = "-x ava-hifi";

    private string Prefix => Bench.PathOf("run");

    [Theory]
    [InlineData("-x ava-hifi --paf-no-hit", 3)]
    [InlineData("-x ava-ont --paf-no-hit", 2)]
    [InlineData("-x ava-ont -w 4 -f 4", 7)]
    [InlineData("-x ava-pb -U 3,5 --for-only", 1)]
    public void The_last_steps_shards_join_to_the_whole_output(string flags, int shards)
    {
        string[] outputs = InSteps(flags, Queries, shards);

        string.Concat(outputs).Should().Be(Output(flags, Queries, Queries));
        outputs.Should().NotContain("");
    }

    [Fact]
    public void Seeds_with_more_occurrences_than_a_link_holds_and_empty_reads_change_nothing()
    {
        const string Flags = "-x ava-ont -w5 -f 100000 --paf-no-hit";
        string array = string.Concat(Enumerable.Repeat(Genome[..23], 800));
        string reads = Bench.Fasta("odd.fa", ("none", ""), ("a", array), Reads[0], ("b", array), ("a", array), Reads[0], ("last", ""));

        string.Concat(InSteps(Flags, reads, 9)).Should().Be(Output(Flags, reads, reads));
    }

    [Fact]
    public void No_reads_give_no_overlaps() => InSteps("-x ava-ont", Bench.Write("empty.fa", ""), 2).Should().Equal("", "");

    [Fact]
    public void A_large_file_is_divided_and_gets_the_seeds_that_a_whole_run_chooses()
    {
        string reads = ManyReads();
        Outcome whole = Bench.Run("-x ava-ont", reads, reads);
        whole.Errors.Should().Contain("chose the seeds");

        string.Concat(InSteps("-x ava-ont -t3", reads, 3)).Should().Be(whole.Output);

        byte[] sketch = File.ReadAllBytes($"{Prefix}.sketch-2-of-3");
        Step("-x ava-ont -t1", reads, "sketch", 2, 3).Errors.Should().MatchRegex("sketched [1-9]");
        File.ReadAllBytes($"{Prefix}.sketch-2-of-3").SequenceEqual(sketch).Should().BeTrue();
    }

    [Fact]
    public void Plain_gzip_is_divided_by_cuts_which_all_shards_must_have()
    {
        (string plain, string reads, string cuts) = (ManyReads(), Bench.PathOf("many.gz"), Bench.PathOf("cuts"));
        File.WriteAllBytes(reads, Compressing.Gzip(File.ReadAllBytes(plain), CompressionLevel.Optimal));
        Bench.Run($"{Hifi} --step sketch --cut-into 2", "--cuts", cuts, reads, reads);

        Step(Hifi, reads, "sketch", 1, 2).Errors.Should().Contain("the first shard sketches all");
        Step(Hifi, reads, "sketch", 2, 2, "--cuts", cuts).Errors.Should().MatchRegex("sketched [1-9]");
        Refusal(Hifi, reads, "link").Should().ContainAll("run.sketch-2-of-2", "--cuts");

        Step(Hifi, reads, "sketch", 1, 2, "--cuts", cuts);
        Step(Hifi, reads, "link", 1, 2);
        Step(Hifi, reads, "link", 2, 2);
        (Step(Hifi, reads, "overlap", 1, 2).Output + Step(Hifi, reads, "overlap", 2, 2).Output).Should().Be(Output(Hifi, plain, plain));

        Step(Hifi, reads, "sketch", 1, 2);
        Step(Hifi, reads, "sketch", 2, 2);
        Refusal(Hifi, reads, "overlap").Should().ContainAll("run.link-1-of-2", "other sketches");
    }

    [Theory]
    [InlineData("missing", "is missing")]
    [InlineData("empty", "truncated")]
    [InlineData("cut", "truncated or damaged")]
    [InlineData("magic", "not the file of a step")]
    [InlineData("version", "another version")]
    [InlineData("table", "truncated or damaged")]
    [InlineData("section", "it is damaged")]
    [InlineData("swapped", "another step's or shard's")]
    public void A_bad_file_is_refused_with_the_command_that_makes_it(string fault, string cause)
    {
        InSteps(Hifi, Queries, 2);
        string path = $"{Prefix}.link-2-of-2";
        byte[] bytes = File.ReadAllBytes(path);
        File.WriteAllBytes(path, fault switch
        {
            "cut" => bytes[..^1],
            "magic" => Flipped(0),
            "version" => Flipped(9),
            "table" => Flipped(bytes.Length - 100),
            "section" => Flipped(bytes.Length - (((2 * 2 * 512) + 2) * 12) - 28 - 10),
            "swapped" => File.ReadAllBytes($"{Prefix}.link-1-of-2"),
            _ => [],
        });
        if (fault == "missing")
            File.Delete(path);

        Refusal(Hifi, Queries, "overlap", "-o", Bench.PathOf("out.paf")).Should().ContainAll(path, cause, "--step link --shard 2/2");
        File.Exists(Bench.PathOf("out.paf")).Should().BeFalse();

        byte[] Flipped(int at) => [.. bytes[..at], (byte)~bytes[at], .. bytes[(at + 1)..]];
    }

    [Fact]
    public void The_files_of_another_run_are_refused()
    {
        InSteps(Hifi, Queries, 2);

        Refusal($"{Hifi} -w 50", Queries, "link").Should().ContainAll("run.sketch-1-of-2", "other options");
        Refusal(Hifi, Bench.Fasta("other.fa", Reads.Reverse()), "overlap").Should().ContainAll("run.sketch-1-of-2", "other reads");
        Refusal("-x ava-ont", Queries, "sketch").Should().ContainAll("run.choose", "other options");
    }

    [Fact]
    public void Bad_reads_leave_no_file()
    {
        Refusal(Hifi, Bench.Write("cut.fq", "@r\nACGT\n+\nI"), "sketch").Should().ContainAll("cut.fq", "record 1");
        Directory.GetFiles(Bench.PathOf("")).Select(Path.GetFileName).Should().BeEquivalentTo("cut.fq", "reads.fa", "ref.fa");
    }

    [Fact]
    public void A_job_that_steps_cannot_do_is_refused()
    {
        Refusal("-cx ava-hifi", Queries, "sketch").Should().Contain("without a pipe, alignment");
        Refusal("-x map-ont", Queries, "sketch").Should().Contain("an ava- preset");
        Refusal(Hifi, Save(Hifi, target: Queries), "sketch").Should().Contain("not an index");
        Bench.Refusal($"{Hifi} --step link", Queries, Queries).Should().Contain("--split-prefix");
        Bench.Refusal($"{Hifi} --step link --shard 1/1025", "--split-prefix", Prefix, Queries, Queries).Should().Contain("at most 1024");
        Bench.Refusal($"{Hifi} --step sort", Queries, Queries).Should().ContainAll("sort", "choose");
    }

    private string ManyReads()
    {
        var random = new SeededRandom(3);
        return Bench.Fasta("many.fa", ReadSimulator.Sample(random, "g", Genomes.WithRepeats(random, 120_000), ErrorModel.Q20, 3000, 20)
            .Select(read => (read.Name, read.Bases)));
    }

    private Outcome Step(string flags, string reads, string step, int shard, int shards, params string[] more) =>
        Bench.Run($"{flags} --step {step} --shard {shard}/{shards}", [.. more, "--split-prefix", Prefix, reads, reads]);

    private string Refusal(string flags, string reads, string step, params string[] more) =>
        Bench.Refusal($"{flags} --step {step} --shard 1/2", [.. more, "--split-prefix", Prefix, reads, reads]);

    private string[] InSteps(string flags, string reads, int shards)
    {
        Step(flags, reads, "choose", 1, 1);
        string[] outputs = [];
        foreach (string step in (string[])["sketch", "link", "overlap"])
            outputs = [.. Enumerable.Range(1, shards).Select(shard => Step(flags, reads, step, shard, shards).Output ?? "")];
        return outputs;
    }
}
