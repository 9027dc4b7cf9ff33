namespace Blend.Formats;

/// <summary>Recognises the files that get passed by mistake for FASTA or FASTQ, so that the error can name the fix.</summary>
internal static class ForeignFormats
{
    /// <summary>How much of a file <see cref="Describe"/> needs to see.</summary>
    public const int SampleLength = 512;

    private const int TarMagicOffset = 257;

    /// <summary>What a file that starts so is and what to do with it, or null if it may be FASTA or FASTQ.</summary>
    public static string? Describe(ReadOnlySpan<byte> start) => start switch
    {
        _ when start.StartsWith("BAM\x01"u8) => "BAM; convert it with samtools fastq",
        _ when start.StartsWith("CRAM"u8) => "CRAM; convert it with samtools fastq",
        _ when start.StartsWith("@HD\tVN:"u8) || start.StartsWith("@SQ\tSN:"u8) => "SAM; convert it with samtools fastq",
        _ when start.StartsWith("MMI\x02"u8) => "a minimap2 .mmi index; give the FASTA file that it was made from",
        _ when start.StartsWith("BZh"u8) => "bzip2 data; decompress it with bzip2 -dc",
        [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', 0, ..] => "xz data; decompress it with xz -dc",
        [0x28, 0xB5, 0x2F, 0xFD, ..] or [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, ..] => "zstd data; decompress it with zstd -dc",
        [0x1F, 0x8B, ..] => "gzip data inside gzip data; decompress it once with gzip -dc",
        [(byte)'P', (byte)'K', 3, 4, ..] => "a zip archive; extract it first",
        _ when IsTar(start) => "a tar archive; extract it first",
        [0xFF, 0xFE, 0, 0, ..] or [0, 0, 0xFE, 0xFF, ..] => "UTF-32 text; convert it with iconv -f UTF-32 -t UTF-8",
        [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] => "UTF-16 text; convert it with iconv -f UTF-16 -t UTF-8",
        [not 0, 0, not 0, 0, ..] => "UTF-16 text; convert it with iconv -f UTF-16LE -t UTF-8",
        [0, not 0, 0, not 0, ..] => "UTF-16 text; convert it with iconv -f UTF-16BE -t UTF-8",
        _ => null,
    };

    private static bool IsTar(ReadOnlySpan<byte> start) => start.Length > TarMagicOffset
        && (start[TarMagicOffset..].StartsWith("ustar\0"u8) || start[TarMagicOffset..].StartsWith("ustar  \0"u8));
}
