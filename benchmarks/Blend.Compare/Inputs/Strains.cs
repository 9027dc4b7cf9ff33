using Blend.Simulation;

namespace Blend.Compare.Inputs;

internal sealed record Strain(string Species, string Name)
{
    public string PathIn(InputFiles files) => $"{files.Folder}/{Name}.fa";

    public string AlignmentTo(Strain reference, InputFiles files) => $"{files.Folder}/{Name}@{reference.Name}.paf";
}

/// <summary>The finished bacterial genomes of Debian's examples, and minimap2's alignment of each two of a species.</summary>
/// <param name="MostOfASpecies">How many strains to take.</param>
internal sealed record Strains(int MostOfASpecies = 5) : Dataset
{
    private static readonly (string Species, string? RagoutFolder, string[] Names)[] Known =
    [
        ("E. coli", "E.Coli", ["DH1", "MG1655-K12"]),
        ("H. pylori", "H.Pylori", ["ELS37", "G27", "Gambia94_24", "Puno120", "SJM180"]),
        ("K. pneumoniae", null, ["Klebs_HS11286", "Klebs_Kp1084", "MGH78578", "NTUH-K2044"]),
        ("S. aureus", "S.Aureus", ["COL", "JKD6008", "N315", "RF122", "USA300_FPR3757"]),
        ("V. cholerae", "V.Cholerae", ["H1", "O1_Inaba", "O1_biovar", "O395"]),
    ];

    public override string Description => $"{All().Length} bacterial genomes and their alignments";

    public override IReadOnlyList<string> ReadFiles => [];

    public static ExampleFile FileOf(string strain) => Known.Single(kind => kind.Names.Contains(strain)).RagoutFolder is { } folder
        ? DebianExamples.Ragout($"{folder}/references/{strain}")
        : DebianExamples.Klebsiella(strain);

    /// <summary>The file that lists the genomes' paths.</summary>
    public static string ListIn(InputFiles files) => $"{files.Folder}/genomes.txt";

    public Strain[] All() => [.. from kind in Known from name in kind.Names.Take(MostOfASpecies) select new Strain(kind.Species, name)];

    /// <summary>Each two strains of a species, one way round.</summary>
    public IEnumerable<(Strain Query, Strain Reference)> Relatives() => All().SelectMany((query, index) =>
        All().Skip(index + 1).Where(other => other.Species == query.Species).Select(other => (query, other)));

    public override Strains Scaled(double scale) => new(Math.Clamp((int)(MostOfASpecies * scale), 2, MostOfASpecies));

    public override void Write(InputFiles files, SeededRandom random)
    {
        foreach (Strain strain in All())
            SequenceText.WriteUnwrapped(strain.PathIn(files), FileOf(strain.Name).Records());
        File.WriteAllLines(ListIn(files), All().Select(strain => strain.PathIn(files)));
        foreach ((Strain query, Strain reference) in Relatives())
            Align("-cx asm20 --secondary=no", reference.PathIn(files), query.PathIn(files), query.AlignmentTo(reference, files));
    }
}

/// <summary>Those of the first real reads of <i>E. coli</i> that fill a segment of <c>blend ani</c>, and minimap2's alignments.</summary>
internal sealed record AlignedReads(string Title, string Preset) : Dataset
{
    private const int Count = 1000, Segment = 5000;

    public override string Description => $"{Title} reads of *E. coli* and their alignments";

    public override Dataset Reference => new RealGenome(DebianExamples.EColi);

    public override IReadOnlyList<string> ReadFiles => ["reads.fa"];

    public override void Write(InputFiles files, SeededRandom random)
    {
        SequenceText.WriteUnwrapped(
            files.Reads[0], DebianExamples.EColiReads(Preset).Take(Count).Where(read => read.Bases.Length >= Segment));
        Align($"-cx {Preset} --secondary=no", files.Genome, files.Reads[0], files.Origins);
    }
}
