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
    [InlineData("donor.fq.gz")]
    [InlineData("donor_1.fq.gz")]
    [InlineData("donor_2.fq.gz")]
    [InlineData("genes.bed")]
    [InlineData("cdna.fq.gz")]
    [InlineData("mixed.fq.gz")]
    public void The_committed_sample_is_what_the_generator_writes(string name)
    {
        Fixtures.WriteSample(_folder.FullName);
        new GuideData(_folder.FullName).Write();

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
