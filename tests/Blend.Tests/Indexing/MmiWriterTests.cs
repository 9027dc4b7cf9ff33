using System.Diagnostics;
using System.Text;
using Blend.Simulation;
using CsCheck;

namespace Blend.Tests.Indexing;

public sealed class MmiWriterTests : IDisposable
{
    private static readonly string Genome = Genomes.Random(new SeededRandom(1), 20_000);

    private static readonly string? Minimap2 =
        Environment.GetEnvironmentVariable("PATH")!.Split(':').Select(folder => Path.Join(folder, "minimap2")).FirstOrDefault(File.Exists);

    private readonly Workbench _bench = new() { Program = "minimap2" };

    private string Saved => _bench.PathOf("ref.mmi");

    private string Target => _bench.Fasta("ref.fa", ("empty", ""), ("odd", Genome[..7001] + "NNRY"), ("rest", Genome[7001..]));

    [SkippableFact]
    public void The_index_holds_what_minimap2s_own_does()
    {
        Skip.If(Minimap2 is null, "apt-get install minimap2");
        Gen.ULong.Check(60, seed =>
        {
            var random = new SeededRandom(seed);
            using var bench = new Workbench { Program = "minimap2" };
            string target = bench.Fasta("ref.fa", Enumerable.Range(0, 30).Select(i => ($"s{i}", Awkward(random, i == 0 ? 600 : i / 2))));
            string flags = $"-k{random.Next(1, 29)} -w{random.Next(1, random.Next(4) == 0 ? 256 : 12)}{(random.Next(2) == 0 ? " -H" : "")}";

            bench.Run($"{flags} -t{random.Next(1, 4)} -I{random.Next(10, 80)}k -d {bench.PathOf("ours.mmi")}", target);

            Content(bench.PathOf("ours.mmi")).SequenceEqual(ContentByMinimap2(flags, target)).Should().BeTrue(flags);
        });
    }

    [SkippableTheory]
    [InlineData("map-ont")]
    [InlineData("map-hifi")]
    [InlineData("map-pb")]
    [InlineData("asm20")]
    [InlineData("ava-ont")]
    [InlineData("sr")]
    [InlineData("splice")]
    public void A_preset_stands_for_minimap2s_minimizers(string preset)
    {
        Skip.If(Minimap2 is null, "apt-get install minimap2");

        _bench.Run($"-x {preset} -d {Saved}", Target);

        Content(Saved).SequenceEqual(ContentByMinimap2($"-x {preset}", Target)).Should().BeTrue();
    }

    [Theory]
    [InlineData("")]
    [InlineData("--idx-no-seq")]
    public void Blend_maps_to_it_as_to_the_FASTA(string flags)
    {
        string reads = _bench.Fasta("reads.fa", ("a", Genome[5000..9000]));
        string expected = _bench.Run($"-c --cs {flags} -d {Saved}", Target, reads).Output!;

        File.ReadAllBytes(Saved).Should().StartWith("MMI\x02"u8.ToArray());
        _bench.Run("-c --cs", Saved, reads).Output.Should().Be(expected).And.Contain("rest");
    }

    [Theory]
    [InlineData("blend", "ref.mmi", true)]
    [InlineData("minimap2", "ref.idx", true)]
    [InlineData("blend", "ref.idx", false)]
    public void Blends_own_format_draws_a_warning_where_minimap2_might_be_given_it(string program, string name, bool warns)
    {
        _bench.Program = program;

        _bench.Run($"-d {_bench.PathOf(name)}", Target).Errors.Contains("minimap2 would map nothing").Should().Be(warns);
        File.ReadAllBytes(_bench.PathOf(name)).Should().StartWith("BLENDIDX"u8.ToArray());
    }

    [Fact]
    public void What_the_format_cannot_hold_is_not_lost_in_silence()
    {
        _bench.Refusal($"-d {Saved}", _bench.Fasta("long.fa", (new string('n', 256), Genome))).Should().Contain("255 bytes");
        File.Exists(Saved).Should().BeFalse();
        _bench.Run($"--circular all -d {Saved}", Target).Errors.Should().Contain("cannot mark a sequence as circular");
    }

    public void Dispose() => _bench.Dispose();

    // Ambiguous bases, tandem repeats, palindromes, and homopolymers so long that a span overflows.
    private static string Awkward(SeededRandom random, int pieces) => string.Concat(Enumerable.Range(0, pieces).Select(_ =>
    {
        string bases = Genomes.Random(random, random.Next(1, 60));
        return random.Next(6) switch
        {
            0 => new string('N', random.Next(1, 4)),
            1 => string.Concat(Enumerable.Repeat(Genomes.Random(random, random.Next(1, 5)), random.Next(2, 40))),
            2 => bases + Dna.ReverseComplement(bases),
            3 => new string(bases[0], random.Next(1, 300)),
            _ => bases,
        };
    }));

    private static List<string> ContentByMinimap2(string flags, string target)
    {
        using Process run = Process.Start(new ProcessStartInfo(Minimap2!, $"-v0 {flags} -d {target}.mmi {target}"))!;
        run.WaitForExit();
        return Content($"{target}.mmi");
    }

    // All that the file holds, with each bucket's pairs in order, since minimap2 writes them as its hash table has them.
    private static List<string> Content(string path)
    {
        using var file = new BinaryReader(File.OpenRead(path));
        int[] header = [.. Enumerable.Range(0, 6).Select(_ => file.ReadInt32())];
        List<string> parts = [string.Join(' ', header)];
        for (int sequence = 0; sequence < header[4]; sequence++)
            parts.Add($"{Encoding.ASCII.GetString(file.ReadBytes(file.ReadByte()))} {file.ReadInt32()}");
        for (int bucket = 0; bucket < 1 << header[3]; bucket++)
        {
            parts.Add(Convert.ToHexString(file.ReadBytes(8 * file.ReadInt32())));
            parts.AddRange(file.ReadBytes(16 * file.ReadInt32()).Chunk(16).Select(pair => Convert.ToHexString(pair)).Order());
        }
        return [.. parts, Convert.ToHexString(file.ReadBytes((int)file.BaseStream.Length))];
    }
}
