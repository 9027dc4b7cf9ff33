using System.Formats.Tar;
using System.IO.Compression;
using System.Text;
using Blend.Compare.Running;
using Blend.Simulation;

namespace Blend.Compare.Inputs;

/// <summary>A file in one of Debian's packages, by its path under /usr/share/doc. It is compressed by gzip or xz.</summary>
internal sealed record ExampleFile(string Package, string Path)
{
    /// <summary>Fetches the package if need be, and gives the full path.</summary>
    public string Fetch() =>
        $"{Programs.Run(Checkout.PathOf("benchmarks/debian-examples"), [Package], Timeout.InfiniteTimeSpan).Trim()}/usr/share/doc/{Path}";

    public Stream Open() => Path.EndsWith(".xz", StringComparison.Ordinal)
        ? new MemoryStream(Encoding.ASCII.GetBytes(Programs.Run("xz", ["-dc", Fetch()], Timeout.InfiniteTimeSpan)))
        : new GZipStream(File.OpenRead(Fetch()), CompressionMode.Decompress);

    public IEnumerable<(string Name, string Bases)> Records() => SequenceText.Read(Open);

    public void Unpack(string destination)
    {
        using Stream input = Open(), output = File.Create(destination);
        input.CopyTo(output);
    }
}

/// <summary>The real genomes and reads that Debian ships as examples.</summary>
internal static class DebianExamples
{
    public static readonly ExampleFile EColi = Ragout("E.Coli/references/MG1655-K12");
    public static readonly ExampleFile HumanX = new("smalt-examples", "smalt/test/data/hs37chrXtrunc.fa.gz");
    public static readonly ExampleFile EColiClr = new("wtdbg2-examples", "wtdbg2-examples/selfSampleData.tar.gz");
    public static readonly ExampleFile EColiOnt = new("python3-nanoget-examples", "python3-nanoget/examples/nanotest/reads.fastq.gz");
    public static readonly ExampleFile BeeVirus = new("gasic-examples", "gasic/examples/genomes/dwv.fasta.gz");
    public static readonly ExampleFile BeeIllumina = new("gasic-examples", "gasic/examples/reads/SRR059298_subset.fastq.gz");

    public static ExampleFile Ragout(string name) => new("ragout-examples", $"ragout/examples/{name}.fasta.gz");

    public static ExampleFile Klebsiella(string strain) => new("kleborate-examples", $"kleborate/examples/data/{strain}.fna.xz");

    /// <summary>The real long reads of <i>E. coli</i> that suit map-pb or map-ont.</summary>
    public static IEnumerable<(string Name, string Bases)> EColiReads(string preset) =>
        preset == "map-pb" ? ClrReads(long.MaxValue).Select(read => (read.Name.Split(' ')[0], read.Bases)) : EColiOnt.Records();

    /// <summary>The bases of a FASTA file with one record, less any that are unknown.</summary>
    public static string Bases(ExampleFile file)
    {
        using var reader = new StreamReader(file.Open());
        reader.ReadLine();
        var bases = new StringBuilder();
        while (reader.ReadLine() is { } line)
            bases.Append(line.AsSpan().ContainsAnyExcept("ACGT") ? string.Concat(line.Where("ACGT".Contains)) : line);
        return bases.ToString();
    }

    /// <summary>The first PacBio reads of <i>E. coli</i>, up to so many bases. Where they come from is not known.</summary>
    public static IEnumerable<SimulatedRead> ClrReads(long bases)
    {
        using var archive = new TarReader(EColiClr.Open());
        while (archive.GetNextEntry() is { } entry)
        {
            if (!entry.Name.EndsWith(".fastq", StringComparison.Ordinal))
                continue;
            using var reader = new StreamReader(entry.DataStream!, bufferSize: 1 << 16);
            while (bases > 0 && (reader.ReadLine(), reader.ReadLine(), reader.ReadLine(), reader.ReadLine())
                is ({ } name, { } letters, _, { } qualities))
            {
                bases -= letters.Length;
                yield return new(name[1..], letters, Contig: "", 0, 0, IsReverse: false) { Qualities = qualities };
            }
            yield break;
        }
    }
}
