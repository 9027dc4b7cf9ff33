using static Blend.Tests.Signal.Formats.TestRead;

namespace Blend.Tests.Signal.Formats;

/// <summary>Files that the formats' own tools wrote.</summary>
public sealed class RealSignalTests
{
    [SkippableTheory]
    [InlineData("exp_1_*", 7, 1, 59_676)]
    [InlineData("multi_fast5_v2.3.*", 2, 2, 188_411)]
    [InlineData("multi_fast5_zip*", 3, 10, 1_548_931)]
    public void Twins_are_equal(string pattern, int files, int reads, int samples)
    {
        string[] paths = Directory.GetFiles(SharedData.Require("signal/formats"), pattern);
        paths.Should().HaveCount(files);
        List<TestRead> first = ReadAll(paths[0]);
        (first.Count, first.Sum(read => read.Samples.Length)).Should().Be((reads, samples));
        foreach (string path in paths[1..])
            ReadAll(path).Should().Equal(first, path);
    }

    [SkippableFact]
    public void VBZ_equals_zlib() => ReadAll(SharedData.Require("signal/formats/multi_fast5_vbz.fast5"))
        .Should().Equal(ReadAll(SharedData.Require("signal/formats/multi_fast5_zip.fast5")));

    [SkippableTheory]
    [InlineData("formats/example_multi_rg_v0.2.0_zstd_svb-zd.blow5", 7, "")]
    [InlineData("r9-ecoli", 56, "")]
    [InlineData("r9-sarscov2", 100, "sqk-lsk109")]
    [InlineData("r10", 27, "sqk-lsk114")]
    public void Reads_without_a_twin_have_the_currents_of_a_pore(string path, int count, string kit)
    {
        List<TestRead> reads = ReadAll(SharedData.Require($"signal/{path}"));
        reads.Select(read => read.Name).Should().HaveCount(count).And.OnlyHaveUniqueItems();
        reads[^1].Kit.Should().Be(kit);
        reads.Select(read => (read.Samples.Average(sample => sample) + read.Offset) * read.Scale)
            .Should().OnlyContain(picoamperes => picoamperes > 50 && picoamperes < 150);
    }
}
