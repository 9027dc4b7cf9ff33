using System.Buffers.Binary;
using Blend.Cli;
using Blend.Compare;
using Blend.Platform;
using Blend.Simulation;

namespace Blend.Tests.Sketches;

public sealed class SavedMinmerTests : IDisposable
{
    // This file must never be made again: it stands for the indexes that users have saved. It is of version1.fa and other.fa.
    private static readonly string Fixture = Checkout.PathOf("tests/Blend.Tests/Sketches/Fixtures/version1.ani");
    private static readonly string FixtureSequences = Path.ChangeExtension(Fixture, ".fa");

    private readonly Workbench _bench = new();
    private readonly SeededRandom _random = new(6);

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void An_index_of_version_1_still_maps_and_summarises()
    {
        string[] lines = File.ReadAllLines(FixtureSequences);
        string query = _bench.Fasta("q.fa", ("q", Dna.ReverseComplement(lines[3][100..1_100])));
        Outcome outcome = _bench.Run("ani", Fixture, query);
        outcome.Errors.Should().Contain("k=17 segment=500 sketch=40");
        outcome.Rows.Should().ContainSingle().Which.Fields[2..9].Should().Equal("0", "1000", "-", "second", "1203", "100", "1100");

        // The first sequence has a run of 30 N, which the query fills.
        query = _bench.Fasta("q.fa", ("q", lines[1].Replace('N', 'A')), ("r", lines[3]));
        _bench.Run("ani --summary --pi 90", Fixture, query).Rows[1..].Select(row => string.Join(' ', row.Fields[1..])).Should()
            .Equal("version1.fa 1.00000 0.9889 2674 2704", "other.fa NA 0.0000 0 2704");
    }

    [Theory]
    [InlineData("")]
    [InlineData("--summary")]
    [InlineData("-k 15 -s 1k --dense -X")]
    public void A_saved_index_gives_what_its_sequences_give(string flags)
    {
        string genome = Genomes.WithRepeats(_random, 150_001), index = _bench.PathOf("saved.ani"), copy = _bench.PathOf("copy.ani");
        string first = _bench.Fasta("first.fa",
            ("a", genome[..70_001] + new string('N', 333) + genome[70_001..]), ("empty", ""), ("b", "ACG"));
        string second = _bench.Fasta("second.fa", ("c", ErrorModel.Divergence(0.03).Apply(_random, genome[..40_000])));
        string? expected = _bench.Run($"ani {flags}", "-r", first, "-r", second, second, first).Output;

        _bench.Run($"ani -t1 {flags}", "-r", first, "-r", second, "--saveIndex", index, second, first).Output.Should().Be(expected);
        _bench.Run($"ani {flags}", index, second, first).Output.Should().Be(expected);

        // Saving needs no queries, and an index can take in more files.
        string sketching = flags.Replace("-X", "", StringComparison.Ordinal);
        Save($"-t4 {sketching}", first, "--saveIndex", index + ".part");
        Save(sketching, "-r", index + ".part", "-r", second, "--saveIndex", copy);
        File.ReadAllBytes(copy).Should().Equal(File.ReadAllBytes(index));
    }

    [Fact]
    public void Any_damage_is_refused()
    {
        byte[] whole = File.ReadAllBytes(Fixture);
        for (int at = 8; at < whole.Length; at += at < 32 || at > whole.Length - 200 ? 5 : 193)
        {
            byte[] changed = [.. whole];
            changed[at] ^= 0x10;
            RefusalOf(changed).Should().Contain("bad.ani: the saved index is");
            RefusalOf(whole[..at]).Should().Contain("bad.ani: the saved index is cut short");
        }
        RefusalOf([.. whole, .. whole]).Should().Contain("damaged");
    }

    [Theory]
    [InlineData(12, 2, "has format 2, which needs a later version")]
    [InlineData(16, 40, "damaged")]
    [InlineData(28, -1, "damaged")]
    [InlineData(32, int.MaxValue, "cut short")]
    [InlineData(56, 100, "damaged")]
    public void Wrong_numbers_are_refused_even_with_the_right_checksum(int offset, int value, string expected)
    {
        byte[] bytes = File.ReadAllBytes(Fixture);
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(offset), value);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(^4), Checksum.Of(bytes.AsSpan(8..^4)));
        RefusalOf(bytes).Should().Contain(expected);
    }

    [Theory]
    [InlineData("-k 19")]
    [InlineData("-s 5k")]
    [InlineData("-J 41")]
    [InlineData("--dense")]
    public void Flags_for_other_sketches_are_refused(string flag) =>
        _bench.Refusal($"ani {flag}", Fixture, FixtureSequences).Should().Contain($"{flag.Split(' ')[0]} does not fit this index");

    [Fact]
    public void Bad_combinations_of_files_are_refused()
    {
        string sequences = _bench.Write("copy.fa", File.ReadAllText(FixtureSequences)), index = _bench.PathOf("saved.ani");
        _bench.Refusal("ani", "-r", sequences, "-r", Fixture, sequences).Should().Contain("and the references before it");
        _bench.Refusal("ani", sequences, sequences, "--saveIndex", sequences).Should().Contain("would overwrite");
        _bench.Refusal("ani", sequences, sequences, "--saveIndex", "/dev/null").Should().Contain("must be a regular file");
        _bench.Refusal("ani", sequences, "--saveIndex", index).Should().Contain("-o does not apply without queries");
        _bench.Refusal("ani", "-r", sequences, "-r", _bench.Write("cut.fq", "@r\nACGT\n+\nII\n"), sequences, "--saveIndex", index);
        File.Exists(index).Should().BeFalse();
    }

    private static void Save(string flags, params string[] arguments)
    {
        using StringWriter console = new(), errors = new();
        Application.Run(["ani", .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. arguments], console, errors).Should()
            .Be(0, errors.ToString());
    }

    private string RefusalOf(byte[] index)
    {
        File.WriteAllBytes(_bench.PathOf("bad.ani"), index);
        return _bench.Refusal("ani -t1", _bench.PathOf("bad.ani"), FixtureSequences);
    }
}
