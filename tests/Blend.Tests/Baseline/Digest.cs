using System.Globalization;
using System.IO.Compression;
using System.Runtime.CompilerServices;
using System.Text;
using Blend.Platform;

namespace Blend.Tests.Baseline;

/// <summary>
/// What is stored of a run: a line for each read, such as <c>9f3c 2 chr1,+,0,-3,0,3,60</c>. That is a hash of the columns and CIGARs of all
/// its records, their number, and then each one that is not secondary: target, strand, start and end less the origin's, both clips and
/// MAPQ. Most of these numbers are 0, and so compress well.
/// </summary>
internal static class Digest
{
    public static string Line(BaselineResult result)
    {
        string records = string.Join('\n',
            result.Rows.Select(row => string.Join('\t', [.. row.Fields[..12], row.Tag("tp"), row.Tag("cg")])));
        (int start, int end) = Origin(result.Read);
        return string.Join(' ',
        [
            $"{(ushort)Checksum.Of(Encoding.UTF8.GetBytes(records)):x4} {result.Rows.Length}",
            .. result.Rows.Where(row => row.Tag("tp") is "P" or "I").Select(row => string.Join(',',
                row[5], row[4], row.Number(7) - start, row.Number(8) - end, row[2], row.Number(1) - row.Number(3), row[11])),
        ]);
    }

    /// <summary>The first line of a digest. The others make sense only with the same reads.</summary>
    public static string Heading(IEnumerable<BaselineRead> reads) =>
        $"reads {reads.Aggregate(0u, (sum, read) => Checksum.Of(Encoding.UTF8.GetBytes(read.Name + read.Bases), sum)):x8}";

    public static int RecordCount(string line) => Number(line.Split(' ')[1]);

    /// <summary>The lines as PAF that <c>blend diff</c> can read. It has no CIGARs, and no true lengths of the targets.</summary>
    public static string ToPaf(IEnumerable<BaselineRead> reads, string[] lines) => string.Concat(reads.Zip(lines, (read, line) =>
    {
        (int start, int end) = Origin(read);
        int length = read.Bases.Length;
        string[] records =
        [
            .. line.Split(' ').Skip(2).Select(record => record.Split(',')).Select(field => string.Join('\t',
                field[4], length - Number(field[5]), field[1], field[0], int.MaxValue, start + Number(field[2]),
                end + Number(field[3]), 0, 0, field[6])),
        ];
        return string.Concat(records.DefaultIfEmpty("0\t0\t*\t*\t0\t0\t0\t0\t0\t0").Select(record => $"{read.Name}\t{length}\t{record}\n"));
    }));

    public static string[] Load(string name)
    {
        if (!File.Exists(PathOf(name)))
            return [];
        using var reader = new StreamReader(new GZipStream(File.OpenRead(PathOf(name)), CompressionMode.Decompress));
        return reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }

    public static void Save(string name, string[] lines)
    {
        using var writer = new StreamWriter(new GZipStream(File.Create(PathOf(name)), CompressionLevel.SmallestSize));
        writer.Write(string.Join('\n', lines) + "\n");
    }

    private static (int Start, int End) Origin(BaselineRead read) => (read.Origin?.Start ?? 0, read.Origin?.End ?? 0);

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private static string PathOf(string name, [CallerFilePath] string thisFile = "") => Path.GetFullPath($"../Digests/{name}.gz", thisFile);
}
