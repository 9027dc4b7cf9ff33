using System.Text;

namespace Blend.Tests.Signal.Formats;

/// <summary>The example reads in every form that a file can give them.</summary>
internal static class ExampleFiles
{
    public static readonly string[] Forms =
    [
        "slow5", "blow5 none none", "blow5 none svb", "blow5 none exzd", "blow5 zlib none", "blow5 zlib svb", "blow5 zlib exzd",
        "blow5 zstd none", "blow5 zstd svb", "blow5 zstd exzd", "pod5 early vbz", "pod5 current vbz", "pod5 current plain",
        "pod5 wide vbz", "fast5 whole", "fast5 chunked", "fast5 zlib", "fast5 shuffled", "fast5 checksummed", "fast5 vbz",
    ];

    public static byte[] Make(string form, TestRead[]? reads = null)
    {
        reads ??= TestRead.Examples;
        return form.Split(' ') switch
        {
            ["blow5", string records, string samples] => Slow5Writing.Binary(reads, records, samples),
            ["pod5", string version, string signal] => Pod5Writing.File(reads, version == "early", signal == "vbz", version == "wide"),
            ["fast5", string storage] => Fast5Writing.Multi(reads, storage),
            _ => Encoding.UTF8.GetBytes(Slow5Writing.Text(reads)),
        };
    }

    public static string Write(this Workbench bench, string name, byte[] bytes)
    {
        string path = bench.PathOf(name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path, bytes);
        return path;
    }
}
