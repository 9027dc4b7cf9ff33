using System.IO.Compression;
using Blend.Compare;
using Blend.Compare.Inputs;

namespace Blend.Tests.Simulation;

public sealed class SampleTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public void Dispose() => _folder.Delete(recursive: true);

    [Theory]
    [InlineData("genome.fa")]
    [InlineData("hifi.fq.gz")]
    [InlineData("ont.fq.gz")]
    public void The_committed_sample_is_what_the_generator_writes(string name)
    {
        Fixtures.WriteSample(_folder.FullName);

        Lines(Path.Combine(_folder.FullName, name)).Should().Equal(Lines(Checkout.PathOf($"data/{name}")));
    }

    private static string[] Lines(string path)
    {
        using Stream file = File.OpenRead(path);
        bool isCompressed = Path.GetExtension(path) == ".gz";
        using var reader = new StreamReader(isCompressed ? new GZipStream(file, CompressionMode.Decompress) : file);
        return reader.ReadToEnd().Split('\n');
    }
}
