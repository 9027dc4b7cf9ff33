using Blend.Compare.Running;
using Blend.Simulation;

namespace Blend.Compare.Inputs;

/// <summary>Real reads or contigs and a real genome, as they are.</summary>
internal sealed record RealData(string Title, ExampleFile Genome, ExampleFile Queries) : Dataset
{
    public override string Description => Title;

    public override IReadOnlyList<string> ReadFiles => [Path.GetFileNameWithoutExtension(Queries.Path)];

    public override void Write(InputFiles files, SeededRandom random)
    {
        Genome.Unpack(files.Genome);
        Queries.Unpack(files.Reads[0]);
    }
}

/// <summary>Real PacBio reads of <i>E. coli</i>.</summary>
/// <param name="Bases">How many of them, of at most 139 Mb.</param>
/// <param name="AreLocated">Whether each is named after its place by minimap2's best hit, which then stands for the truth.</param>
internal sealed record RealClr(int Bases, bool AreLocated) : Dataset
{
    public override string Description => $"Real PacBio CLR reads, {Size(Bases)} of *E. coli*";

    public override Dataset Scaled(double scale) => this with { Bases = (int)(Bases * Math.Min(1, scale)) };

    public override void Write(InputFiles files, SeededRandom random)
    {
        DebianExamples.EColi.Unpack(files.Genome);
        SequenceFiles.WriteFastq(files.Reads[0], DebianExamples.ClrReads(Bases));
        if (!AreLocated)
            return;

        string paf = Programs.Run("minimap2", ["-x", "map-pb", files.Genome, files.Reads[0]], Timeout.InfiniteTimeSpan);
        Dictionary<string, ReadOrigin> origins = paf.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split('\t')).DistinctBy(fields => fields[0])
            .ToDictionary(
                fields => fields[0],
                fields => new ReadOrigin(Contig, Numbers.Whole(fields[7]), Numbers.Whole(fields[8]), fields[4] == "-"));
        var nowhere = new ReadOrigin("none", 0, 0, IsReverse: false);
        files.WriteReads(DebianExamples.ClrReads(Bases)
            .Select((read, serial) => read with { Name = origins.GetValueOrDefault(read.Name, nowhere).ToName(serial) }));
    }
}
