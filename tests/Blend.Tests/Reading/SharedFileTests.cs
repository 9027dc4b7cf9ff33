using Blend.Reading;

namespace Blend.Tests.Reading;

/// <summary>The FASTQ test files of Cock et al. (2010), htslib's awkward BAM files, and instruments' unaligned BAM.</summary>
public class SharedFileTests
{
    [SkippableFact]
    public void Valid_FASTQ_is_read_and_malformed_FASTQ_is_named_with_its_record()
    {
        foreach (string path in Directory.GetFiles(SharedData.Require("fastq")))
        {
            string complaint = "";
            using SequenceReader reader = SequenceReader.Open(path);
            reader.Warn = line => complaint = line;
            try
            {
                ReaderBench.All(reader).Should().NotBeEmpty(path);
            }
            catch (BlendException fault)
            {
                complaint = fault.Message;
            }
            if (Path.GetFileName(path).StartsWith("error_", StringComparison.Ordinal))
                complaint.Should().StartWith($"{path}: record ");
            else
                complaint.Should().BeEmpty();
        }
    }

    // The counts are those of samtools view -c -F 0x900.
    [SkippableTheory]
    [InlineData("bam/bgzf_boundaries1.bam", 1, 0)]
    [InlineData("bam/bgzf_boundaries2.bam", 1, 0)]
    [InlineData("bam/bgzf_boundaries3.bam", 1, 0)]
    [InlineData("bam/colons.bam", 6, 0)]
    [InlineData("bam/no_hdr_sq_1.bam", 5, 0)]
    [InlineData("bam/range.bam", 112, 1)]
    [InlineData("hifi/modified.unaligned.bam", 22, 2)]
    [InlineData("ont/napa.unaligned.bam", 65, 3)]
    public void Real_BAM_is_read_whole(string name, int reads, int groups)
    {
        using SequenceReader reader = SequenceReader.Open(SharedData.Require(name), threads: 2);
        reader.KeepTags = KeptTags.All;
        (reader.Origin().Groups.Count, ReaderBench.All(reader).Count).Should().Be((groups, reads));
    }
}
