using Blend.Compression;

namespace Blend.Reading;

/// <summary>Recognises the files that get passed by mistake for reads, so that the error can name the fix.</summary>
internal static class ForeignFormats
{
    /// <summary>How much of a file <see cref="Describe"/> needs to see.</summary>
    public const int SampleLength = 512;

    private const int TarMagicOffset = 257;

    /// <summary>What a file that starts so is and what to do with it, or null if it may hold sequences.</summary>
    public static string? Describe(ReadOnlySpan<byte> start) => start switch
    {
        _ when start.StartsWith("CRAM"u8) => Piped("CRAM", "samtools view -u"),
        _ when IsSam(start) => Piped("SAM", "samtools view -u"),
        _ when start.StartsWith("MMI\x02"u8) => "a minimap2 .mmi index, which can only be the target",
        _ when start.StartsWith("BLENDIDX"u8) => "a saved Blend index, which can only be the target",
        [(byte)'B', (byte)'L', (byte)'O', (byte)'W', (byte)'5', 1, ..] => Signal("BLOW5"),
        _ when start.StartsWith("#slow5_version"u8) => Signal("SLOW5"),
        [0x8B, (byte)'P', (byte)'O', (byte)'D', ..] => Signal("POD5"),
        [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => Signal("FAST5"),
        _ when start.StartsWith("BZh"u8) => Piped("bzip2 data", "bzip2 -dc"),
        [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', 0, ..] => Piped("xz data", "xz -dc"),
        [0x04, 0x22, 0x4D, 0x18, ..] => Piped("lz4 data", "lz4 -dc"),
        _ when DecompressedSource.Recognises(start) => "data that was compressed twice; decompress it once",
        [(byte)'P', (byte)'K', 3, 4, ..] => Piped("a zip archive", "unzip -p"),
        [(byte)'7', (byte)'z', 0xBC, 0xAF, ..] => Piped("a 7z archive", "7z x -so"),
        _ when IsTar(start) => Piped("a tar archive", "tar -xOf"),
        _ => null,
    };

    public static bool IsSam(ReadOnlySpan<byte> start) => start.StartsWith("@HD\tVN:"u8) || start.StartsWith("@SQ\tSN:"u8)
        || start.StartsWith("@RG\tID:"u8) || start.StartsWith("@PG\tID:"u8);

    private static string Piped(string format, string command) => $"{format}; pipe it in, by giving <({command} FILE) in its place";

    private static string Signal(string format) => $"{format}, which holds raw signal; see blend signal --help";

    private static bool IsTar(ReadOnlySpan<byte> start) => start.Length > TarMagicOffset
        && (start[TarMagicOffset..].StartsWith("ustar\0"u8) || start[TarMagicOffset..].StartsWith("ustar  \0"u8));
}
