using Blend.Compare.Inputs;
using Blend.Compare.Running;
using Blend.Compare.Scoring;

namespace Blend.Compare;

/// <summary>A cell has the figures of Blend, of minimap2 and of bwa mem.</summary>
internal sealed record ShortReadTable() : Table("short-reads", "Placing short reads around a centromere and in duplications, with bwa too")
{
    private const string Bwa = "bwa";

    private static readonly string[] PlacingColumns = ["Mapped %", "Right %", "Right at MAPQ 30+ %", "Wrong at MAPQ 30+"];
    private static readonly AbsentCopy[] AbsentCopies = [new(Divergence: 0.005, Count: 4_000), new(Divergence: 0.02, Count: 4_000)];

    protected override IEnumerable<Dataset> Inputs => [.. Cases.Short.Select(listed => listed.Input), .. AbsentCopies];

    public override void Prepare(Comparison comparison)
    {
        if (comparison.PeerUse != PeerUse.None)
            Programs.Find(Bwa, $"apt-get install {Bwa}");
        base.Prepare(comparison);
    }

    public override IEnumerable<string> Lines(Comparison comparison)
    {
        HashSet<string> indexed = [];
        foreach (string line in Header(["Input", .. PlacingColumns]))
            yield return line;
        foreach (Case listed in Cases.Short)
            yield return Row(listed.Input, listed.Flags, names => new MappingScorer(names), PlacingColumns);

        foreach (string line in Header(["Input", .. new SurenessScorer(0).Columns]).Prepend(""))
            yield return line;
        foreach (AbsentCopy input in AbsentCopies)
            yield return Row(input, "-ax sr", names => new SurenessScorer(names.Length), new SurenessScorer(0).Columns);

        string Row(Dataset input, string flags, Func<string[], IScorer> scorerOf, IReadOnlyList<string> columns)
        {
            InputFiles files = comparison.Prepare(input);
            IScorer scorer = scorerOf(files.TruthLines());
            string output = $"{files.Folder}/mapped.sam";
            List<string[]> scores = [];
            foreach (string[] mapper in comparison.Mappers([[]]))
            {
                comparison.Map(mapper, flags, files, output);
                scores.Add(Score());
            }
            if (comparison.PeerUse != PeerUse.None)
            {
                if (indexed.Add(files.Genome))
                    Programs.Run(Bwa, ["index", files.Genome], comparison.TimeLimit);

                // bwa estimates the insert size for each batch, and without -K the threads decide a batch's size.
                string[] options = ["-K", "100000000", "-t", $"{comparison.Threads}", "-o", output];
                Programs.Run(Bwa, ["mem", .. options, files.Genome, .. files.Reads], comparison.TimeLimit);
                scores.Add(Score());
            }
            return Line([input.Scaled(comparison.Scale).Description, .. SideBySide(scores)]);

            string[] Score() =>
                [.. scorer.Score(PafLine.ReadSam(output)).Where((_, column) => columns.Contains(scorer.Columns[column]))];
        }
    }
}
