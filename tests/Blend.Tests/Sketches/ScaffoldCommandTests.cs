using Blend.Simulation;

namespace Blend.Tests.Sketches;

public sealed class ScaffoldCommandTests : IDisposable
{
    private static readonly string Genome = Genomes.Random(new SeededRandom(6), 20_000);

    private readonly Workbench _bench = new();

    private string Prefix => _bench.PathOf("out");

    private string[] Agp => [.. File.ReadLines($"{Prefix}.agp").Select(line => line.Replace('\t', ' '))];

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void The_AGP_and_the_FASTA_hold_gaps_overlaps_strands_and_lone_contigs()
    {
        // An R, whose complement is Y, stands in the reversed contig.
        string middle = Dna.ReverseComplement(Genome[5_300..10_000]).Remove(2_000, 1).Insert(2_000, "R");
        Outcome outcome = Scaffold("", [("lone", "acgtn"), ("a", Genome[..5_000]), ("none", ""), ("b", middle), ("c", Genome[9_945..])],
            Genome[2_000..14_000], Dna.ReverseComplement(Genome[1_000..13_000]));

        Agp.Should().Equal(
            "##agp-version 2.1",
            "scaffold_1 1 5000 1 W a 1 5000 +", "scaffold_1 5001 5300 2 N 300 scaffold yes paired-ends",
            "scaffold_1 5301 10000 3 W b 1 4700 -", "scaffold_1 10001 10100 4 U 100 scaffold yes paired-ends",
            "scaffold_1 10101 20155 5 W c 1 10055 +", "scaffold_2 1 5 1 W lone 1 5 +");
        string scaffold = $"{Genome[..5_000]}{new string('N', 300)}{Genome[5_300..7_999]}Y{Genome[8_000..10_000]}{new string('N', 100)}"
            + Genome[9_945..];
        File.ReadLines($"{Prefix}.fa").Should()
            .Equal([">scaffold_1", .. scaffold.Chunk(80).Select(line => new string(line)), ">scaffold_2", "ACGTN"]);
        outcome.Errors.Should().ContainAll("record 3 (none) has no bases", "2 scaffolds; the N50 was 10055 and is 20155");
    }

    [Theory]
    [InlineData("", 1, 2)]
    [InlineData("", 2, 1)]
    [InlineData("--min-support 1", 1, 1)]
    [InlineData("--min-support 3", 2, 2)]
    public void A_join_takes_two_reads_unless_the_user_says_otherwise(string flags, int reads, int scaffolds) =>
        Scaffold(flags, [("a", Genome[..5_000]), ("b", Genome[5_300..])], [.. Enumerable.Repeat(Genome[2_000..8_000], reads)])
            .Errors.Should().Contain($"{scaffolds} scaffolds");

    [Theory]
    [InlineData("map-hifi", 1)]
    [InlineData("map-ont", 2)]
    [InlineData("map-pb", 3)]
    public void A_draft_that_broke_at_a_repeat_is_put_in_order_alike_by_any_threads(string preset, ulong seed)
    {
        var random = new SeededRandom(seed);
        string repeat = Genomes.Random(random, 1_300);
        string[] unique = [.. Enumerable.Range(0, 12).Select(i => Genomes.Random(random, i % 3 == 1 ? 900 : random.Next(3_000, 15_000)))];
        string genome = string.Join(repeat, unique);
        (string, string)[] contigs =
            [("repeat", repeat), .. unique.Select((bases, i) => ($"u{i}", i % 2 == 0 ? bases : Dna.ReverseComplement(bases)))];
        ErrorModel errors = preset == "map-hifi" ? ErrorModel.Hifi : preset == "map-ont" ? ErrorModel.Ont : ErrorModel.Clr;
        string Molecule() => genome.Substring(random.Next(genome.Length - 8_000), 8_000);
        string[] reads = [.. Enumerable.Range(0, 200).Select(i => i % 40 == 0 ? Molecule() + Molecule() : Molecule())
            .Select(bases => errors.Apply(random, random.NextBool() ? bases : Dna.ReverseComplement(bases)))];

        string? paf = Scaffold($"-x {preset} -t1", contigs, reads).Output;
        string[] agp = Agp;
        string[][] rows = [.. agp.Select(line => line.Split(' ')).Where(row => row[0] == "scaffold_1")];
        rows.Where(row => row[4] == "W").Select(row => row[5] + row[8]).Should().Equal(unique.Select((_, i) => $"u{i}{"+-"[i % 2]}"));
        rows.Where(row => row[4] != "W").Should().OnlyContain(row => Math.Abs(int.Parse(row[5]) - repeat.Length) < 50);
        Scaffold($"-x {preset} -t4", contigs, reads).Output.Should().Be(paf);
        Agp.Should().Equal(agp);
    }

    [Fact]
    public void Bad_flags_and_files_are_refused_and_leave_no_scaffolds()
    {
        string contigs = _bench.Fasta("contigs.fa", ("a", Genome)), twins = _bench.Fasta("twins.fa", ("x", "ACGT"), ("x", "ACGT"));
        string Refusal(string flags, params string[] files) => _bench.Refusal($"ends --scaffolds {flags}", files);
        Refusal(_bench.PathOf("contigs"), contigs, twins).Should().Contain("would overwrite");
        Refusal($"{Prefix} --links {Prefix}.agp", contigs, contigs).Should().Contain("the same place");
        Refusal($"{Prefix} --shard 1/2", contigs, contigs).Should().Contain("with --shard");
        Refusal($"{Prefix} -k 12", contigs, contigs).Should().Contain("-k does not apply");
        Refusal($"{Prefix}/", contigs, contigs).Should().Contain("the start of a file name");
        Refusal($"{Prefix}/missing/x", contigs, contigs).Should().Contain("x.agp");
        Refusal(Prefix, twins, contigs).Should().Contain("record 2 (x)");
        Refusal(Prefix, _bench.Write("empty.fa", ""), contigs).Should().Contain("no bases");
        Refusal(Prefix, contigs, _bench.Write("cut.fq", "@r\nACGT\n+\nII\n")).Should().Contain("cut.fq");
        Directory.GetFiles(_bench.PathOf(""), "*out*").Should().BeEmpty();
    }

    private Outcome Scaffold(string flags, (string, string)[] contigs, params string[] reads) => _bench.Run(
        $"ends --scaffolds {Prefix} {flags}", _bench.Fasta("contigs.fa", contigs),
        _bench.Fasta("reads.fa", reads.Select((bases, i) => ($"r{i}", bases))));
}
