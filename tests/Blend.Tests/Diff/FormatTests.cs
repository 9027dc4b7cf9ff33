using System.Text;
using System.Text.Json;
using Blend.Cli;
using Blend.Simulation;
using Blend.Tests.Compression;
using Blend.Tests.Reading;

namespace Blend.Tests.Diff;

/// <summary>One mapping, in every form that it may be saved in, does not differ from itself.</summary>
public sealed class FormatTests : IDisposable
{
    private const int ReadCount = 30;

    private readonly Workbench _files = new();
    private readonly string _reference, _reads;

    public FormatTests()
    {
        var random = new SeededRandom(3);
        string genome = Genomes.WithRepeats(random, 200_000);
        _reference = _files.Fasta("reference.fa", ("one", genome[..100_000]), ("two", genome[100_000..]));
        _reads = _files.Fasta("reads.fa", EventReads.From(random, genome, ErrorModel.Q20, ReadCount)
            .Select((read, number) => (read.Name, number % 2 == 0 ? read.Bases : Dna.ReverseComplement(read.Bases))));
    }

    [Theory]
    [InlineData("-c")]
    [InlineData("-a --eqx -Y")]
    [InlineData("--bam")]
    [InlineData("--sort")]
    public void Every_output_format_agrees_with_SAM(string flags) => ShouldAgree(Map("-a", "a.sam"), Map(flags, "b"));

    [Theory]
    [InlineData("-a")]
    [InlineData("-c")]
    public void Text_may_be_headless_backwards_compressed_or_saved_on_Windows(string flags)
    {
        string original = Map(flags, "a"), other = _files.PathOf("b");
        string text = string.Join("\r\n", File.ReadLines(original).Where(line => line[0] != '@').Reverse().Prepend("# a note\r\n"));

        foreach (byte[] bytes in (byte[][])
            [[.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(text)], Compressing.Bgzf(Encoding.UTF8.GetBytes(text))])
        {
            File.WriteAllBytes(other, bytes);
            ShouldAgree(original, other);
        }
    }

    [Fact]
    public void Without_NM_the_identity_comes_from_a_CIGAR_that_spells_out_matches()
    {
        string original = Map("-a --eqx", "a");

        ShouldAgree(original, _files.Write("b", File.ReadAllText(original).Replace("\tNM:", "\tXX:", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_CIGAR_that_is_too_long_for_BAM_is_taken_from_its_tag()
    {
        string operations = string.Concat(new[] { 40 << 4, (60 << 4) | 2, 60 << 4 }.Select(PlainBam.Int));
        byte[] raw = PlainBam.Raw("", new BamRead("r", 0, "", Tags: $"CGBI{PlainBam.Int(3)}{operations}") { Cigar = [(100 << 4) | 4] });
        // The record's target and position, which follow a header of 24 bytes and its own length.
        raw.AsSpan(28, 8).Clear();
        File.WriteAllBytes(_files.PathOf("a"), Compressing.Bgzf(raw));

        _files.Run("diff", _files.PathOf("a"), _files.Write("b", "r\t0\told\t1\t0\t40M60D60M\t*\t0\t0\t*\t*\n")).Output
            .Should().MatchRegex("same MAPQ +1 ");
    }

    [Fact]
    public void Damaged_BAM_is_refused()
    {
        string whole = Map("--bam", "a"), damaged = _files.PathOf("b");

        File.WriteAllBytes(damaged, File.ReadAllBytes(whole)[..^28]);
        _files.Refusal("diff", whole, damaged).Should().Contain(damaged).And.Contain("truncated");
        File.WriteAllBytes(damaged, PlainBam.File("", new BamRead("r", 0, "ACGT")));
        _files.Refusal("diff", damaged, damaged).Should().Contain("record 1 (r): it is mapped, but to no place");
    }

    public void Dispose() => _files.Dispose();

    private string Map(string flags, string name)
    {
        Application.Run([.. flags.Split(' '), "-o", _files.PathOf(name), _reference, _reads], TextWriter.Null, TextWriter.Null)
            .Should().Be(0);
        return _files.PathOf(name);
    }

    private void ShouldAgree(string a, string b)
    {
        var json = JsonElement.Parse(_files.Run("diff --json", a, b).Output!);

        json.GetProperty("outcomes").GetProperty("same").GetInt32().Should().Be(ReadCount);
        foreach (string key in (string[])["split", "long_indels", "aligned_bases", "identity"])
            Figure(key, "b").Should().BePositive().And.Be(Figure(key, "a"));

        double Figure(string key, string side) => json.GetProperty(key).GetProperty(side).GetDouble();
    }
}
