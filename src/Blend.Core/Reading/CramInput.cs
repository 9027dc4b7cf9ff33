using System.Globalization;
using System.Text;
using Blend.Files;
using Blend.Platform;
using Blend.Sam;

namespace Blend.Reading;

/// <summary>Shows a CRAM file as BAM, through samtools.</summary>
internal static class CramInput
{
    /// <summary>False for a pipe, whose start cannot be read twice, and where no program may be started. Throws if it is cut.</summary>
    public static bool Suits(string path)
    {
        using InputBuffer? file = Samtools.IsAllowed && !InputFiles.IsStream(path) ? InputBuffer.Open(path) : null;
        if (file is null || file.Peek(5) is not [(byte)'C', (byte)'R', (byte)'A', (byte)'M', byte version, ..])
            return false;
        // samtools reads a file that was cut between two containers without complaint. The last is empty, and spells EOF.
        Span<byte> last = stackalloc byte[38];
        bool isWhole = version < 3 || (file.TryReadEnd(last) && last.IndexOf("EOF"u8) >= 0);
        return isWhole ? true : throw new BlendException($"{path}: the CRAM file is truncated");
    }

    /// <summary>Opens any input. For CRAM that was not aligned to the reference, samtools seeks one by the header and REF_PATH.</summary>
    public static Stream Open(string path, int threads, CramReference? reference = null)
    {
        if (!Suits(path))
            return InputFiles.Open(path);
        string file = RunFiles.Located(path);
        var header = new TextBuffer();
        using (var viewing = new Samtools($"cannot read {path}", "view", "--no-PG", "-H", file))
            viewing.ReadAll(bytes => header.Append(bytes));
        (string, long)[] sequences =
        [
            .. Encoding.UTF8.GetString(header.Written).Split('\n').Where(line => line.StartsWith("@SQ\t", StringComparison.Ordinal))
                .Select(line => (HeaderLine.Value(line, "SN:") ?? "", LengthIn(line))),
        ];
        string[] given = sequences.Length > 0 && reference?.PathFor(sequences) is { } fasta ? ["-T", fasta] : [];
        string advice = sequences.Length > 0 ? " (if it needs another reference, give <(samtools view -u -T FASTA FILE))" : "";
        var decoding = new Samtools($"cannot read {path}{advice}",
            ["view", "--no-PG", "-u", $"-@{threads - 1}", "--input-fmt-option", "decode_md=0", .. given, file]);
        return new PulledStream(decoding.Read, owned: decoding);
    }

    private static long LengthIn(string line) =>
        long.TryParse(HeaderLine.Value(line, "LN:"), CultureInfo.InvariantCulture, out long length) ? length : 0;
}
