using Blend.Compression;
using Blend.Files;
using Blend.Platform;

namespace Blend.Signal.Formats;

internal enum SignalFormat
{
    Unknown,
    Slow5,
    Blow5,
    Pod5,
    Fast5,
}

/// <summary>Turns the paths that a user gives into signal files, and tells their formats by content.</summary>
internal static class SignalPaths
{
    public const int SignatureLength = 32;

    private static readonly string[] Extensions = [".slow5", ".blow5", ".pod5", ".fast5"];

    /// <summary>Lists the files in the order given, and a folder's by the ordinal order of their names, depth first.</summary>
    /// <remarks>A pipe's format stays unknown, since a look would use its content up.</remarks>
    public static List<(string Path, SignalFormat Format)> Expand(IReadOnlyList<string> paths)
    {
        List<(string, SignalFormat)> files = [];
        foreach (string path in paths)
        {
            if (ReadFiles.IsFolder(path))
            {
                int before = files.Count;
                AddFolder(path, files);
                if (files.Count == before)
                    throw new BlendException($"{path}: the folder holds no SLOW5, BLOW5, POD5 or FAST5 file");
                continue;
            }
            InputFiles.CheckReadable(path);
            files.Add((path, InputFiles.IsStream(path) ? SignalFormat.Unknown : Sniff(path, required: true)));
        }
        return files;
    }

    public static SignalFormat Recognise(ReadOnlySpan<byte> start) => start switch
    {
        _ when start.StartsWith("#slow5_version"u8) || start.StartsWith("\uFEFF#slow5_version"u8) => SignalFormat.Slow5,
        _ when start.StartsWith("BLOW5\x01"u8) => SignalFormat.Blow5,
        [0x8B, (byte)'P', (byte)'O', (byte)'D', 0x0D, 0x0A, 0x1A, 0x0A, ..] => SignalFormat.Pod5,
        [0x89, (byte)'H', (byte)'D', (byte)'F', 0x0D, 0x0A, 0x1A, 0x0A, ..] => SignalFormat.Fast5,
        _ => SignalFormat.Unknown,
    };

    public static BlendException NotSignal(string path, ReadOnlySpan<byte> start) => new($"{path}: " + start switch
    {
        [] => "the file is empty",
        [(byte)'>' or (byte)'@', ..] => "this looks like FASTA or FASTQ; raw signal comes as SLOW5, BLOW5, POD5 or FAST5",
        [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] => "this looks like UTF-16 text, and SLOW5 is ASCII; convert it with iconv",
        _ when start.StartsWith(Gzip.Magic) => "this is gzip data, not SLOW5, BLOW5, POD5 or FAST5; decompress it with gzip -dc",
        _ => "this is not a SLOW5, BLOW5, POD5 or FAST5 file",
    });

    private static void AddFolder(string folder, List<(string, SignalFormat)> files)
    {
        foreach (string path in ReadFiles.Under(folder, []))
        {
            string name = Path.GetFileName(path);
            FileKind kind = Posix.Identify(path).Kind;

            // A run's folder also holds reports and indexes. But a file that is named as signal and is not has been damaged.
            bool required = name[0] != '.' && Extensions.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase);
            if (kind == FileKind.Special && required)
                files.Add((path, SignalFormat.Unknown));
            else if (required || (kind != FileKind.Special && Posix.ReadError(path) == 0))
            {
                if (Sniff(path, required) is not SignalFormat.Unknown and var format)
                    files.Add((path, format));
            }
        }
    }

    private static SignalFormat Sniff(string path, bool required)
    {
        using Stream stream = InputFiles.Open(path);
        Span<byte> start = stackalloc byte[SignatureLength];
        try
        {
            start = start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        }
        catch (IOException fault)
        {
            throw Damage.Locate(fault, path, 0);
        }
        SignalFormat format = Recognise(start);
        return format == SignalFormat.Unknown && required ? throw NotSignal(path, start) : format;
    }
}
