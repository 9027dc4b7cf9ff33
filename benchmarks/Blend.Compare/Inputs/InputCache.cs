using System.Security.Cryptography;
using System.Text;
using Blend.Compare.Running;
using Blend.Simulation;

namespace Blend.Compare.Inputs;

/// <summary>Generated inputs, kept between runs in one folder for each recipe and seed.</summary>
internal sealed class InputCache(ulong seed)
{
    // Where debian-examples keeps its files too.
    private static readonly string Root = Environment.GetEnvironmentVariable("BLEND_BENCHMARK_CACHE") ?? Path.Combine(
        Environment.GetEnvironmentVariable("XDG_CACHE_HOME") ?? $"{Environment.GetEnvironmentVariable("HOME")}/.cache", "blend-benchmarks");

    // Changes with the generators' code, so that their old output is never taken for their new.
    private static readonly string GeneratorVersion = Digest(string.Concat(
        ((string[])["Blend.Simulation", "Blend.Compare/Inputs"])
            .SelectMany(folder => Directory.GetFiles(Checkout.PathOf($"benchmarks/{folder}"), "*.cs").Order()).Select(File.ReadAllText)));

    /// <summary>A short name for a file that depends on this text.</summary>
    public static string Digest(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..12];

    /// <summary>An empty folder for a table's outputs. Whatever an interrupted run left in it is removed.</summary>
    public static string Scratch(string name) => Emptied(Path.GetFullPath(Path.Combine(Root, "scratch", name)));

    public InputFiles Prepare(Dataset dataset)
    {
        string folder = Path.GetFullPath(Path.Combine(Root, "inputs", Digest($"{dataset} {seed}")));
        string genome = dataset.Reference is { } shared ? Prepare(shared).Genome : $"{folder}/genome.fa";
        var files = new InputFiles(folder, genome, [.. dataset.ReadFiles.Select(name => $"{folder}/{name}")]);

        // Written last, so that an interrupted run leaves nothing that passes for complete.
        string stampFile = $"{folder}/recipe.txt", stamp = $"{dataset.Description}\n{GeneratorVersion}\n";
        if (File.Exists(stampFile) && File.ReadAllText(stampFile) == stamp)
            return files;

        Console.Error.WriteLine($"Preparing {dataset.Description}");
        Emptied(folder);
        dataset.Write(files, new SeededRandom(seed));
        File.WriteAllText(stampFile, stamp);
        return files;
    }

    private static string Emptied(string folder)
    {
        if (Directory.Exists(folder))
            Directory.Delete(folder, recursive: true);
        return Directory.CreateDirectory(folder).FullName;
    }
}
