namespace Blend.Reading;

/// <summary>The most that the readers take. Each lies well above real data, and bounds the memory that a wrong file can cost.</summary>
/// <seealso cref="RecordParser.LongestSequence"/>
internal static class InputLimits
{
    /// <summary>Bytes in a FASTA or FASTQ name.</summary>
    public const int Name = ushort.MaxValue;

    /// <summary>Bytes in a header line. Base modifications make those of long reads megabytes long.</summary>
    public const int Line = 128 << 20;

    /// <summary>Bytes in a BAM record, which may hold a whole chromosome.</summary>
    public const int BamRecord = 1 << 30;
}
