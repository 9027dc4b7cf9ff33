using Blend.Simulation;

namespace Blend.Compare.Inputs;

/// <summary>
/// Real short-read contigs, which stand as the genome, and long reads of the same strain. minimap2 places both on the finished genome.
/// A cut end is named after its read, a slash and its start in the read.
/// </summary>
/// <param name="Title">What the tables call it.</param>
/// <param name="Preset">That of the reads.</param>
/// <param name="Contigs">Their name in ragout-examples.</param>
/// <param name="Strain">That of the finished genome.</param>
/// <param name="Errors">Those of simulated reads, or null for the real reads of <i>E. coli</i>.</param>
internal sealed record RealDraft(string Title, string Preset, string Contigs, string Strain, ErrorModel? Errors = null) : Dataset
{
    private const int MostRealReads = 6000, MeanLength = 10_000, Depth = 15;

    private static readonly LibraryModel Library = new(AdapterShare: 0, ForeignShare: 0, ChimeraShare: 0.02);

    public override string Description => $"Contigs of {Title}";

    public override IReadOnlyList<string> ReadFiles => ["reads.fa"];

    /// <summary>Where minimap2 puts the contigs, with all their copies.</summary>
    public static string CopiesIn(InputFiles files) => $"{files.Folder}/copies.paf";

    public override void Write(InputFiles files, SeededRandom random)
    {
        ExampleFile finished = Strains.FileOf(Strain);
        SequenceText.WriteUnwrapped(files.Genome, DebianExamples.Ragout($"{Contigs}_contigs").Records());
        SequenceText.WriteUnwrapped(
            files.Reads[0], Errors is null ? DebianExamples.EColiReads(Preset).Take(MostRealReads) : Simulate(random, finished, Errors));
        SequenceText.WriteUnwrapped(files.ReadEnds,
            from read in SequenceText.Read(files.Reads[0])
            let length = Math.Min(DraftAssembly.EndLength, read.Bases.Length)
            from start in new[] { 0, read.Bases.Length - length }.Distinct()
            select ($"{read.Name}/{start}", read.Bases.Substring(start, length)));
        Align("-cx map-ont -N 50 -r 500,500", finished.Fetch(), files.Genome, CopiesIn(files));
        Align($"-x {Preset}", finished.Fetch(), files.Reads[0], files.Origins);
    }

    // A chromosome is a circle, so its start is repeated for the reads that cross it.
    private static IEnumerable<(string, string)> Simulate(SeededRandom random, ExampleFile finished, ErrorModel errors) =>
        finished.Records()
            .Select(circle => circle.Bases + circle.Bases[..Math.Min(MeanLength, circle.Bases.Length)])
            .SelectMany(bases => Library.Sample(random, new(Contig, new(bases, [])), errors, MeanLength, Depth))
            .Select((read, serial) => ($"read{serial}", read.Bases));
}
