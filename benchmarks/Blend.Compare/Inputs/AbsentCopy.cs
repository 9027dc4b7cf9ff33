using Blend.Simulation;

namespace Blend.Compare.Inputs;

/// <summary>Families of three copies, of which the reference has two, and pairs from the third. No place is right for them.</summary>
/// <param name="Divergence">How far the third copy is from the family's ancestor.</param>
/// <param name="Count">How many pairs.</param>
internal sealed record AbsentCopy(double Divergence, int Count) : Dataset
{
    private const int Families = 20, CopyLength = 20_000, SpacerLength = 2_000, ReadLength = 150;

    private static readonly ErrorModel Drift = ErrorModel.Divergence(0.005);

    public override string Description => $"{Count:N0} pairs of 2 × {ReadLength}, from a copy {100 * Divergence:0.#} % from the ancestor";

    public override IReadOnlyList<string> ReadFiles => ["1.fq", "2.fq"];

    public override Dataset Scaled(double scale) => this with { Count = Math.Max(1, (int)(Count * scale)) };

    public override void Write(InputFiles files, SeededRandom random)
    {
        string[] ancestors = [.. Enumerable.Range(0, Families).Select(_ => Genomes.Random(random, CopyLength))];
        SequenceFiles.WriteFasta(files.Genome, (Contig, string.Concat(
            ancestors.Concat(ancestors).Select(ancestor => Drift.Apply(random, ancestor) + Genomes.Random(random, SpacerLength)))));

        string[] absent = [.. ancestors.Select(ancestor => ErrorModel.Divergence(Divergence).Apply(random, ancestor))];
        (SimulatedRead First, SimulatedRead Second)[] pairs = [.. Enumerable.Range(0, Count).Select(serial =>
            ReadSimulator.Pair(random, ReadOrigin.ForeignContig, absent[serial % Families], ErrorModel.Illumina, ReadLength, serial))];
        files.WriteReads(pairs.Select(pair => pair.First));
        files.WriteReads(pairs.Select(pair => pair.Second), file: 1);
    }
}
