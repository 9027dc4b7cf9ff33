using Blend.Simulation;

namespace Blend.Compare.Inputs;

/// <summary>A piece of human X, reads of it, and foreign reads from a part of X that lies 30 Mb or more away.</summary>
/// <param name="Count">Of foreign reads or pairs. The reference's own are a tenth as many.</param>
internal sealed record MixedReads(HumanReference Target, ErrorModel Errors, int ReadLength, int Count, bool IsPaired = false) : Dataset
{
    // The mapper's weights were fitted on 12-18, 22-38 and 50.5-58.5 Mb. This and every target stay clear of those.
    private static readonly HumanReference Elsewhere = new(Start: 40_000_000, Length: 9_000_000);

    public override string Description =>
        $"{(IsPaired ? $"Pairs of 2 × {ReadLength}" : $"{Size(ReadLength)} reads")} at {Percent(Errors)}, to {Size(Target.Length)}";

    public override Dataset Reference => Target;

    public override IReadOnlyList<string> ReadFiles => IsPaired ? ["reads1.fq", "reads2.fq"] : ["reads.fq"];

    public override MixedReads Scaled(double scale) => this with { Count = (int)(Count * scale) };

    public override void Write(InputFiles files, SeededRandom random)
    {
        SimulatedRead[][] fragments =
            [.. Draw(Contig, Target.Bases(), Count / 10), .. Draw(ReadOrigin.ForeignContig, Elsewhere.Bases(), Count)];
        for (int file = 0; file < ReadFiles.Count; file++)
            files.WriteReads(fragments.Select(reads => reads[file]), file);

        IEnumerable<SimulatedRead[]> Draw(string contig, string bases, int count) => Enumerable.Range(0, count).Select(serial =>
        {
            if (IsPaired)
            {
                (SimulatedRead first, SimulatedRead second) = ReadSimulator.Pair(random, contig, bases, Errors, ReadLength, serial);
                return (SimulatedRead[])[first, second];
            }
            int start = random.Next(bases.Length - ReadLength + 1);
            return [ReadSimulator.Copy(random, bases, Errors, new(contig, start, start + ReadLength, random.NextBool()), serial)];
        });
    }
}
