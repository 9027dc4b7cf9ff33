using System.Globalization;
using Blend.Simulation;

namespace Blend.Compare.Inputs;

/// <summary>Reads of one length from a random genome, named by their number and their start. The truth lists the names.</summary>
internal sealed record EvenCover(int GenomeLength, double ErrorRate) : Dataset
{
    public const int Depth = 25, ReadLength = 12_000;

    private const int ShortestGenome = 100_000, LongestGenome = 1_000_000_000;

    public static readonly (string Preset, double ErrorRate)[] Presets = [("ava-ont", 0.05), ("ava-hifi", 0.003)];

    public long Bases => (long)Depth * GenomeLength;

    public override string Description => $"{Size(Bases)} of {Size(ReadLength)} reads at {Percent(EvenErrors(ErrorRate))}";

    public override IReadOnlyList<string> ReadFiles => ["reads.fa"];

    public static int StartOf(string name) => int.Parse(name.AsSpan(name.IndexOf('_') + 1), CultureInfo.InvariantCulture);

    public override EvenCover Scaled(double scale) =>
        this with { GenomeLength = (int)Math.Clamp(Math.Round(GenomeLength * scale), ShortestGenome, LongestGenome) };

    public override void Write(InputFiles files, SeededRandom random)
    {
        string genome = Genomes.Random(random, GenomeLength);
        ErrorModel errors = EvenErrors(ErrorRate);
        string[] names =
            [.. Enumerable.Range(0, (int)(Bases / ReadLength)).Select(serial => $"{serial}_{random.Next(GenomeLength - ReadLength)}")];
        File.WriteAllLines(files.Truth, names);
        SequenceText.WriteUnwrapped(files.Reads[0],
            from name in names
            let origin = new ReadOrigin(Contig, StartOf(name), StartOf(name) + ReadLength, random.NextBool())
            select (name, ReadSimulator.Copy(random, genome, errors, origin, serial: 0).Bases));
    }
}
