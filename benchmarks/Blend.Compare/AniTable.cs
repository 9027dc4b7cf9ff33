using Blend.Compare.Inputs;
using Blend.Compare.Running;
using Blend.Compare.Scoring;

namespace Blend.Compare;

internal sealed record AniTable() : GridTable("ani", "Identities of bacterial genomes and real reads, beside alignments and fastANI")
{
    private const string FastAni = "fastANI";

    private static readonly Strains Bacteria = new();
    private static readonly AlignedReads[] ReadSets = [new("PacBio CLR", "map-pb"), new("Nanopore", "map-ont")];

    protected override IEnumerable<Dataset> Inputs => [Bacteria, .. ReadSets];

    protected override (string, string)[] Tools => [(FastAni, "fastani"), ("xz", "xz-utils")];

    /// <summary>In percent, with each gap as one difference, weighted by the columns that have a base on both sides.</summary>
    public static double AlignedIdentity(IEnumerable<PafLine> hits)
    {
        (double Identity, double Columns)[] parts =
            [.. hits.Select(hit => (1 - hit.Figure("de:f:"), (double)hit.Operations('M').Sum(run => run.Length)))];
        return 100 * parts.Sum(part => part.Identity * part.Columns) / parts.Sum(part => part.Columns);
    }

    /// <summary>The least and the greatest value. A missing one shows as NA.</summary>
    public static string Spread(IEnumerable<double?> values, string format)
    {
        double?[] listed = [.. values];
        double?[] ends = [listed.Min(), listed.Max(), .. listed.Where(value => value is null)];
        return string.Join(" to ", ends.Select(end => end?.ToString(format, null) ?? "NA").Distinct());
    }

    protected override IEnumerable<Grid> Grids(Comparison comparison, string scratch)
    {
        InputFiles files = comparison.Prepare(Bacteria);
        Strains strains = Bacteria.Scaled(comparison.Scale);
        string[] job = ["-t", $"{comparison.Threads}", "--ql", Strains.ListIn(files), "--rl", Strains.ListIn(files)];
        string theirFile = $"{files.Folder}/{FastAni}-{comparison.Threads}.tsv", ourFile = $"{scratch}/summary.tsv";
        Cost theirCost = comparison.PeerCost(theirFile, () => comparison.Time([FastAni, .. job, "-o", theirFile], "/dev/null")[0]);
        Cost ourCost = comparison.Time([comparison.Blend, "ani", "--summary", .. job], ourFile)[0];
        var theirs = new Likenesses(File.ReadLines(theirFile), row =>
            new(Numbers.Parse(row[2]), 100 * Numbers.Parse(row[3]) / Numbers.Parse(row[4])));
        var ours = new Likenesses(File.ReadLines(ourFile).Skip(1), row =>
            new(row[2] == "NA" ? null : 100 * Numbers.Parse(row[2]), 100 * Numbers.Parse(row[3])));

        return
        [
            new(1, ["Species", "Pairs", "Alignment's identity, %", "Blend's error", "fastANI's error", "Blend's aligned %",
                "fastANI's aligned %"], StrainRows(strains, files, [ours, theirs])),
            new(1, ["Species", "Pairs", "Blend's identity, %", "fastANI's identity, %", "Blend's aligned %"],
                SpeciesRows(strains.All(), ours, theirs)),
            new(1, ["Reads", "`--pi`", "Number", "minimap2 aligns", "Blend maps", "At minimap2's place", "Bias of `id`", "Mean error"],
                ReadSets.SelectMany(reads => ReadRows(comparison, reads, $"{scratch}/reads.paf"))),
            new(1, ["Program", "CPU s", "Wall s", "Peak MB"], [CostRow("`blend ani --summary`", ourCost), CostRow(FastAni, theirCost)]),
        ];
    }

    private static IEnumerable<object[]> StrainRows(Strains strains, InputFiles files, Likenesses[] programs) =>
        from pair in strains.Relatives()
        let truth = AlignedIdentity(PafLine.Read(pair.Query.AlignmentTo(pair.Reference, files)))
        from way in ((Strain, Strain)[])[pair, (pair.Reference, pair.Query)]
        group (Way: way, Truth: truth) by pair.Query.Species into pairs
        select (object[])
        [
            $"*{pairs.Key}*", pairs.Count(), Spread(pairs.Select(one => (double?)one.Truth), "F2"),
            .. programs.Select(program => Spread(pairs.Select(one => program[one.Way].Identity - one.Truth), "+0.00;-0.00;+0.00")),
            .. programs.Select(program => Spread(pairs.Select(one => program[one.Way].Aligned), "F0")),
        ];

    // A row for each two species that either program finds related, and one for all the rest.
    private static IEnumerable<object[]> SpeciesRows(Strain[] strains, Likenesses ours, Likenesses theirs) =>
        from query in strains
        from reference in strains
        where query.Species != reference.Species
        let isRelated = (ours[(query, reference)].Identity ?? theirs[(query, reference)].Identity) is not null
        let species = new[] { $"*{query.Species}*", $"*{reference.Species}*" }.Order()
        group (query, reference) by isRelated ? string.Join(" and ", species) : "Any other two" into pairs
        orderby pairs.Key
        select (object[])
        [
            pairs.Key, pairs.Count(), Spread(pairs.Select(pair => ours[pair].Identity), "F1"),
            Spread(pairs.Select(pair => theirs[pair].Identity), "F1"), Spread(pairs.Select(pair => ours[pair].Aligned), "F0"),
        ];

    private static IEnumerable<object[]> ReadRows(Comparison comparison, AlignedReads reads, string output)
    {
        InputFiles files = comparison.Prepare(reads);
        ILookup<string, PafLine> truths = PafLine.Read(files.Origins).ToLookup(hit => hit.Query);
        foreach (int least in (int[])[85, 80])
        {
            comparison.Execute([comparison.Blend, "ani", comparison.ThreadFlag, "--pi", $"{least}", files.Genome, files.Reads[0]], output);
            PafLine[] best = [.. PafLine.Read(output).DistinctBy(hit => hit.Query)];
            double[] errors =
            [
                .. from hit in best
                   let same = truths[hit.Query].Where(truth => truth.TargetStart < hit.TargetEnd && hit.TargetStart < truth.TargetEnd)
                   where same.Any()
                   select (100 * hit.Figure("id:f:")) - AlignedIdentity(same),
            ];
            yield return
            [
                reads.Title, least, SequenceText.Read(files.Reads[0]).Count(), truths.Count, best.Length, errors.Length,
                $"{errors.Average():+0.0;-0.0}", $"{errors.Average(Math.Abs):F1}",
            ];
        }
    }

    private static object[] CostRow(string program, Cost cost) =>
        [program, $"{cost.Total.Cpu:F1}", $"{cost.Total.Wall:F1}", $"{cost.PeakMegabytes:N0}"];

    /// <summary>Both in percent, and null where the program gives none.</summary>
    private readonly record struct Likeness(double? Identity, double? Aligned);

    /// <summary>A program's table, whose rows start with the paths of the query and the reference.</summary>
    private sealed class Likenesses(IEnumerable<string> lines, Func<string[], Likeness> parse)
    {
        private readonly Dictionary<(string, string), Likeness> _pairs = lines.Select(line => line.Split('\t'))
            .ToDictionary(row => (Path.GetFileNameWithoutExtension(row[0]), Path.GetFileNameWithoutExtension(row[1])), parse);

        public Likeness this[(Strain Query, Strain Reference) pair] => _pairs.GetValueOrDefault((pair.Query.Name, pair.Reference.Name));
    }
}
