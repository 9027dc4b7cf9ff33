using System.Runtime.CompilerServices;
using Blend.Indexing.Files;
using Blend.Tests.Indexing;

namespace Blend.Tests.Signal;

public sealed class SavedIndexTests : IDisposable
{
    private readonly Sample _sample = new();

    private Workbench Bench => _sample.Bench;

    [Fact]
    public void A_saved_index_stands_for_the_model_the_reference_and_the_seeds()
    {
        string reads = _sample.Reads(8, 800), index = Bench.PathOf("ref.idx");
        string? expected = _sample.Map($"-e 7 -w 2 -d {index}", reads).Output;
        Bench.Run("signal map", index, reads).Output.Should().Be(expected);
        _sample.Map("-e 7", reads, index).Errors.Should().NotContain("warning");

        string otherModel = Bench.Write("other.tsv", File.ReadAllText(_sample.Model).Replace("AAAAA\t", "AAAAA\t1"));
        Outcome overruled = Bench.Run("signal map -x viral", "-p", otherModel, index, reads);
        overruled.Output.Should().Be(expected);
        overruled.Errors.Should().Contain("another pore model").And.Contain("other seeds");
    }

    [Theory]
    [InlineData("", "*")]
    [InlineData("--max-anchors 20k", "chr")]
    [InlineData("-x sensitive", "chr")]
    public void A_saved_index_keeps_its_budget_of_anchors_unless_another_is_asked_for(string flags, string target)
    {
        string reads = _sample.Reads(1, 800), index = Bench.PathOf("ref.idx");
        _sample.Map($"--max-anchors 1 -d {index}", reads);
        Bench.Run($"signal map {flags}", index, reads).Rows.Single()[5].Should().Be(target);
    }

    // These files must never be made again: they stand for the indexes that users keep.
    [Theory]
    [InlineData("steps-v1.idx", 5, "-x sensitive")]
    [InlineData("turns-v1.idx", 7, "-x sensitive -e 5 --neighbors 3 -w 2")]
    public void An_index_of_version_1_still_opens_and_maps(string file, int kmerLength, string flags)
    {
        using var sample = new Sample(kmerLength);
        string reads = sample.Write([sample.Read(0, 900), sample.Read(100, 900, isReverse: true)]);
        Outcome outcome = Bench.Run("signal map", Fixture(file), reads);
        outcome.Rows.Should().HaveCount(2).And.OnlyContain(row => Sample.IsRight(row));
        outcome.Output.Should().Be(sample.Map(flags, reads, Bench.Fasta("small.fa", ("chr", sample.Genome[..1000]))).Output);
    }

    [Theory]
    [InlineData(4, 2, "has version 2, which is newer")]
    [InlineData(32, 99, "damaged in its signal section")]
    [InlineData(55, 99, "damaged in its signal section")]
    [InlineData(48, 4, "damaged in its signal section")]
    public void A_newer_or_impossible_signal_section_is_refused(int offset, byte value, string message)
    {
        using (IndexContents contents = IndexFiles.Open(Fixture("steps-v1.idx"), 1))
        {
            contents.OtherSeeds[offset] = value;
            IndexFiles.Save(contents, Bench.PathOf("changed.idx"), 1);
        }
        Bench.Refusal("signal map", Bench.PathOf("changed.idx"), _sample.Reads(1, 100)).Should().Contain("changed.idx")
            .And.Contain(message);
    }

    [Fact]
    public void Indexes_of_bases_and_of_signal_are_not_confused()
    {
        Bench.Run("", "-d", Bench.PathOf("bases.idx"), _sample.Reference);
        Bench.Refusal("signal map", Bench.PathOf("bases.idx"), _sample.Reads(1, 100)).Should().Contain("this index is not for signal");
        Bench.Refusal("", Fixture("steps-v1.idx"), _sample.Reference).Should().Contain("steps-v1.idx");
    }

    public void Dispose() => _sample.Dispose();

    private static string Fixture(string name, [CallerFilePath] string source = "") =>
        Path.Combine(Path.GetDirectoryName(source)!, "Fixtures", name);
}
