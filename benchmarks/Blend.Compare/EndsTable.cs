using Blend.Compare.Inputs;
using Blend.Compare.Running;
using Blend.Compare.Scoring;
using Blend.Simulation;

namespace Blend.Compare;

internal sealed record EndsTable() : GridTable("ends", "Read ends, links and scaffolds on four real draft assemblies")
{
    private const int Runs = 3;

    private static readonly RealDraft[] Samples =
    [
        new("*E. coli*, real CLR", "map-pb", "E.Coli/mg1655", "MG1655-K12"),
        new("*E. coli*, real nanopore", "map-ont", "E.Coli/mg1655", "MG1655-K12"),
        new("*V. cholerae*, simulated HiFi", "map-hifi", "V.Cholerae/h1", "H1", ErrorModel.Hifi),
        new("*S. aureus*, simulated nanopore", "map-ont", "S.Aureus/usa300", "USA300_FPR3757", ErrorModel.Ont),
        new("*H. pylori*, simulated CLR", "map-pb", "H.Pylori/SJM180", "SJM180", ErrorModel.Clr),
    ];

    protected override IEnumerable<Dataset> Inputs => Samples;

    protected override IEnumerable<Grid> Grids(Comparison comparison, string scratch) =>
    [
        new(2, ["Contigs and reads", "Program", "Ends placed", "Right", "CPU s"],
            Samples.SelectMany(sample => EndRows(comparison, sample, $"{scratch}/ends.paf"))),
        new(1, ["Contigs and reads", "Links", "True", "Neighbours linked", "Joins", "Misjoins", "N50 before, kb", "After"],
            Samples.Select(sample => ScaffoldRow(comparison, sample, $"{scratch}/scaffolds"))),
    ];

    private static DraftTruth TruthOf(InputFiles files) => new(PafLine.Read(RealDraft.CopiesIn(files)), PafLine.Read(files.Origins));

    private static IEnumerable<object[]> EndRows(Comparison comparison, RealDraft sample, string output)
    {
        InputFiles files = comparison.Prepare(sample);
        DraftTruth truth = TruthOf(files);
        string[] preset = ["-x", sample.Preset];

        yield return Row(sample.Title, $"minimap2 `-x {sample.Preset}`", [Comparison.Peer, .. preset, "--secondary=no"], files.ReadEnds,
            from hit in PafLine.Read(output).DistinctBy(hit => hit.Query)
            let slash = hit.Query.LastIndexOf('/')
            select truth.IsRight(hit.Query[..slash], Numbers.Whole(hit.Query[(slash + 1)..]), hit));
        foreach (string[] flags in (string[][])[["ends", .. preset], ["ends"]])
        {
            yield return Row("", $"`blend {string.Join(' ', flags)}`", [comparison.Blend, .. flags], files.Reads[0],
                PafLine.Read(output).Select(hit => truth.IsRight(hit.Query, offset: 0, hit)));
        }

        object[] Row(string title, string program, string[] command, string queries, IEnumerable<bool?> judgeOutput)
        {
            Cost cheapest = comparison.Time([.. command, comparison.ThreadFlag, files.Genome, queries], output, Runs)[0];
            bool?[] verdicts = [.. judgeOutput];
            string right = Percent(verdicts.Count(verdict => verdict == true), verdicts.Count(verdict => verdict is not null));
            return [title, program, verdicts.Length, right, $"{cheapest.Total.Cpu:F2}"];
        }
    }

    private static object[] ScaffoldRow(Comparison comparison, RealDraft sample, string prefix)
    {
        InputFiles files = comparison.Prepare(sample);
        string[] flags = [comparison.ThreadFlag, "-x", sample.Preset, "--links", $"{prefix}.gfa", "--scaffolds", prefix];
        comparison.Execute([comparison.Blend, "ends", .. flags, files.Genome, files.Reads[0]], "/dev/null");

        DraftTruth truth = TruthOf(files);
        Dictionary<string, string> contigs = SequenceText.Read(files.Genome).ToDictionary();
        Dictionary<string, string> scaffolds = SequenceText.Read($"{prefix}.fa").ToDictionary();
        TipLink[] links = ScaffoldFiles.Links(File.ReadLines($"{prefix}.gfa"));
        TipLink[] joins = ScaffoldFiles.Joins(File.ReadLines($"{prefix}.agp"), contigs, scaffolds);
        (ContigTip, ContigTip)[] neighbours = truth.Neighbours();
        int linked = neighbours.Count(pair => links.Any(link => pair == (link.Left, link.Right) || pair == (link.Right, link.Left)));
        return
        [
            sample.Title, links.Length, Percent(links.Count(truth.Holds), links.Length), $"{linked} of {neighbours.Length}",
            joins.Length, joins.Count(join => !truth.Holds(join)),
            $"{ScaffoldFiles.N50(contigs.Values) / 1e3:N0}", $"{ScaffoldFiles.N50(scaffolds.Values) / 1e3:N0}",
        ];
    }
}
