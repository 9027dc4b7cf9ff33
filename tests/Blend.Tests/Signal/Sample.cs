using System.Text;
using Blend.Reading;
using Blend.Signal.Mapping;
using Blend.Signal.Models;
using Blend.Simulation;

namespace Blend.Tests.Signal;

/// <summary>An invented pore, a genome and reads of it, as files in a scratch folder.</summary>
internal sealed class Sample : IDisposable
{
    private readonly SeededRandom _random = new(2);
    private readonly Pore _pore;
    private int _serial;

    public Sample(int kmerLength = 5)
    {
        _pore = new Pore(new SeededRandom(1), kmerLength);
        Model = Bench.Write("model.tsv", _pore.Table());
        Genome = Bases(30_000);
        Reference = Bench.Fasta("ref.fa", ("chr", Genome));
    }

    public Workbench Bench { get; } = new();

    public string Genome { get; }

    public string Model { get; }

    public string Reference { get; }

    public string Bases(int length) => Genomes.Random(_random, length);

    /// <summary>A copy in which the first <paramref name="changed"/> of every <paramref name="period"/> bases differ.</summary>
    public static string Diverged(string bases, int changed, int period) =>
        string.Concat(bases.Select((letter, i) => i % period < changed ? "CGTA"["ACGT".IndexOf(letter)] : letter));

    public short[] Signal(string bases) => _pore.Read(_random, bases);

    /// <summary>A read that is named after its origin.</summary>
    public (string Name, short[] Samples) Read(int start, int length, bool isReverse = false)
    {
        string bases = Genome.Substring(start, length);
        string name = new ReadOrigin("chr", start, start + length, isReverse).ToName(_serial++);
        return (name, Signal(isReverse ? Dna.ReverseComplement(bases) : bases));
    }

    public string Reads(int count, int length) =>
        Write([.. Enumerable.Range(0, count).Select(i => Read(_random.Next(Genome.Length - length), length, isReverse: i % 2 == 1))]);

    public string Write((string Name, short[] Samples)[] reads, string flowCell = "FLO-MIN106")
    {
        string path = Bench.PathOf($"reads{_serial++}.blow5");
        Pore.WriteBlow5(path, reads, flowCell);
        return path;
    }

    public Outcome Map(string flags, string reads, string? reference = null) =>
        Bench.Run($"signal map {flags}", "-p", Model, reference ?? Reference, reads);

    public SignalReference Index(string genome)
    {
        PoreModel model = PoreModelReader.Read(Model);
        using var reader = new SequenceReader(new MemoryStream(Encoding.ASCII.GetBytes($">chr\n{genome}\n")), "genome");
        return SignalReference.Build(reader, model, _ => SignalPreset.Sensitive.Seeds(model.Chemistry), 1);
    }

    /// <summary>Whether a line of PAF lies within its read's origin, on the right strand.</summary>
    public static bool IsRight(Row row) => ReadOrigin.FromName(row[0]) is var origin && row[5] == origin.Contig
        && row[4] == (origin.IsReverse ? "-" : "+") && row.Number(7) > origin.Start - 30 && row.Number(8) < origin.End + 30;

    public void Dispose() => Bench.Dispose();
}
