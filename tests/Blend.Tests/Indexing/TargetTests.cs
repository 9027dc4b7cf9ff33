using System.Text;
using Blend.Indexing;
using Blend.Indexing.Loading;
using Blend.Reading;
using Blend.Runs;
using Blend.Sequences;
using Blend.Simulation;

namespace Blend.Tests.Indexing;

public sealed class TargetTests : SampleBench
{
    [Fact]
    public void AMinimapIndexGivesItsSequences()
    {
        string expected = Output("-a --MD", Target, Queries);
        Output("-a --MD", Mmi(Part(Contigs)), Queries).Should().Be(expected);
        Output("-a --MD", Mmi([.. Part(Contigs[..1]), .. Part(Contigs[1..4]), .. Part(Contigs[4..])]), Queries).Should().Be(expected);
    }

    [Fact]
    public void ABrokenMinimapIndexIsRefused()
    {
        byte[] sound = Part([("a", Genome[..33]), ("b", Genome[33..80])]);
        string query = Bench.Fasta("q.fa", ("q", "ACGT"));
        Bench.Refusal("", Mmi(Part(Contigs, flags: 2)), query).Should().ContainAll("ref.mmi", "holds no bases");
        Bench.Refusal("", Mmi([.. sound, .. "rubbish"u8]), query).Should().ContainAll("ref.mmi", "part 2", "damaged");
        for (int length = 4; length < sound.Length; length += 3)
            Bench.Refusal("-t1", Mmi(sound[..length]), query).Should().ContainAll("ref.mmi", "truncated");

        var random = new SeededRandom(1);
        for (int trial = 0; trial < 50; trial++)
        {
            byte[] mutated = [.. sound];
            mutated[random.Next(4, sound.Length)] = (byte)random.Next(256);
            Outcome outcome = Bench.Try("-t1", Mmi(mutated), query);
            if (outcome.ExitCode != 0)
                outcome.Errors.Should().Contain("ref.mmi").And.NotContain("internal error");
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData(">a\n>b\n")]
    public void AnEmptyReferenceIsRefused(string text)
    {
        string empty = Bench.Write("empty.fa", text);
        Bench.Refusal("", empty, Queries).Should().ContainAll("empty.fa", "no bases");
        Bench.Refusal("", "-d", Bench.PathOf("empty.idx"), empty).Should().ContainAll("empty.fa", "no bases");
        File.Exists(Bench.PathOf("empty.idx")).Should().BeFalse();
        Bench.Run("-x ava-ont", empty, empty).Output.Should().BeEmpty();
        Bench.Run("-x ava-ont --shard 2/3", empty, empty).Output.Should().BeEmpty();
    }

    [Fact]
    public void DuplicateNamesAreRefusedInSamOnly()
    {
        string twice = Bench.Fasta("twice.fa", [.. Contigs, ("two", Genome[..500])]);
        foreach (string target in (string[])[twice, Save(target: twice)])
        {
            Bench.Refusal("-a", target, Queries).Should().ContainAll(target, "record 6 (two)", "SAM");
            Bench.Run("-c", target, Queries).Rows.Should().NotBeEmpty();
        }
    }

    [Theory]
    [InlineData("-o")]
    [InlineData("-d")]
    public void AnOutputMayNotBeAnInput(string flag)
    {
        string link = File.CreateSymbolicLink(Bench.PathOf("link"), Target).FullName, before = File.ReadAllText(Target);
        foreach (string output in (string[])[Target, Queries, link])
            Bench.Refusal("", Target, Queries, flag, output).Should().Contain($"{flag} {output} would overwrite the input");
        File.ReadAllText(Target).Should().Be(before);
    }

    [Fact]
    public void TheIndexAndTheRecordsNeedTwoPlaces()
    {
        Bench.Refusal("", "-d", Path.Join(Bench.PathOf("."), "output"), Target, Queries).Should().Contain("same place");
        Bench.Refusal("-d -", Target, Queries, "-o", "-").Should().Contain("same place");
        Bench.Refusal("", Target).Should().Contain("no query file");
        Bench.Refusal("-x ava-ont", Save(), Bench.PathOf("ref.idx")).Should().Contain("target only");
    }

    [Theory]
    [InlineData(4, 100, "record 5: there are more target sequences than the limit of 4")]
    [InlineData(100, 11, "record 4: the targets' names take more than the limit of 11 bytes")]
    public void TheCatalogsLimitsAreRefusedByRecord(int sequences, int nameBytes, string expected)
    {
        using var targets = new Targets(false, false) { Catalog = new SequenceCatalog(sequences, nameBytes) };
        using SequenceReader reader = SequenceReader.Open(Target);
        Assert.Throws<BlendException>(() => TargetLoader.Load(reader, Presets.Default.Options.Seeds, 2, targets))
            .Message.Should().Be($"{Target}: {expected}");
    }

    [Theory]
    [InlineData(1_000_000, 1)]
    [InlineData(100_000_000, 0)]
    public void AnIndexThatOutgrowsTheMemoryDrawsOneWarning(long availableBytes, int expected)
    {
        string bases = Genomes.Random(new SeededRandom(2), 1_000_000);
        using var targets = new Targets(true, false) { Bins = new SeedBins(), AvailableBytes = availableBytes };
        using SequenceReader reader = SequenceReader.Open(Bench.Fasta("large.fa", ("a", bases), ("b", bases), ("c", bases)));
        List<string> warnings = [];
        reader.Warn = warnings.Add;
        TargetLoader.Load(reader, Presets.Default.Options.Seeds, 2, targets);
        warnings.Count(warning => warning.Contains("give -I 1G", StringComparison.Ordinal)).Should().Be(expected);
    }

    [Fact]
    public void ChromosomesThatThreadsShareKeepTheirBases()
    {
        string chromosome = Genomes.Random(new SeededRandom(1), 4_100_001).Insert(249_990, new string('N', 25));
        string[] sequences = [chromosome, chromosome[7..], "ACGTN", "", "NNA", chromosome[..300_000], chromosome[2..]];
        using var targets = new Targets(keepsBases: true, keepsFingerprints: false);
        using SequenceReader reader = SequenceReader.Open(Bench.Fasta("long.fa", [.. sequences.Select((bases, i) => ($"s{i}", bases))]));
        TargetLoader.Load(reader, null, 3, targets);
        for (int i = 0; i < sequences.Length; i++)
        {
            byte[] codes = new byte[targets.Catalog.Length(i)];
            targets.Bases!.Read(i, 0, codes);
            codes.SequenceEqual(Bases.Encode(Encoding.ASCII.GetBytes(sequences[i]))).Should().BeTrue();
        }
        targets.Bases!.AmbiguousStarts.Length.Should().Be(6, "a run that two threads share is listed once");
    }

    private static byte[] Part((string Name, string Bases)[] sequences, int flags = 0)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write("MMI\x02"u8);
        Array.ForEach([10, 15, 1, sequences.Length, flags], writer.Write);
        foreach ((string name, string bases) in sequences)
        {
            writer.Write(name);
            writer.Write(bases.Length);
        }
        // Two buckets: one with a position and a table entry, and an empty one.
        Array.ForEach([1, -1, -1, 1, -1, -1, -1, -1, 0, 0], writer.Write);
        foreach (byte[] word in Bases.Encode(Encoding.ASCII.GetBytes(string.Concat(sequences.Select(sequence => sequence.Bases)))).Chunk(8))
            writer.Write(word.Select((code, i) => code << (4 * i)).Sum());
        return bytes.ToArray();
    }

    private string Mmi(byte[] bytes)
    {
        File.WriteAllBytes(Bench.PathOf("ref.mmi"), bytes);
        return Bench.PathOf("ref.mmi");
    }
}
