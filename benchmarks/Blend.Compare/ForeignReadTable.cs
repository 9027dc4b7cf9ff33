using Blend.Compare.Inputs;
using Blend.Compare.Scoring;
using Blend.Simulation;

namespace Blend.Compare;

/// <summary>A cell has the figures of Blend, of Blend with <c>--sensitive</c>, and of minimap2.</summary>
internal sealed record ForeignReadTable() : Table("foreign-reads", "Reads from sequence that the reference lacks")
{
    private static readonly (MixedReads Input, string Flags)[] Rows =
    [
        (new(new(Start: 7_500_000, Length: 25_000), ErrorModel.Ont.InBursts(), ReadLength: 5000, Count: 4000), "-cx map-ont"),
        (new(new(Start: 4_000_000, Length: 2_000_000), ErrorModel.Ont.InBursts(), ReadLength: 400, Count: 20_000), "-x map-ont"),
        (new(new(Start: 6_000_000, Length: 4_000_000), ErrorModel.Q20.InBursts(), ReadLength: 5000, Count: 1000), "-cx map-ont"),
        (new(new(Start: 6_000_000, Length: 4_000_000), ErrorModel.Illumina, ReadLength: 150, Count: 20_000, IsPaired: true), "-ax sr"),
    ];

    public override IEnumerable<string> Lines(Comparison comparison)
    {
        foreach (string line in Header(["Input", "Options", "Foreign reads", .. new ForeignScorer([]).Columns]))
            yield return line;
        foreach ((MixedReads input, string flags) in Rows)
        {
            InputFiles files = comparison.Prepare(input);
            string[] names = files.TruthLines();
            string output = $"{files.Folder}/mapped.{(input.IsPaired ? "sam" : "paf")}";
            IEnumerable<IReadOnlyList<string>> scores = comparison.Mappers([], ["--sensitive"]).Select(mapper =>
            {
                comparison.Map(mapper, flags, files, output);
                return new ForeignScorer(names).Score(
                    input.IsPaired ? PafLine.ReadSam(output) : File.ReadLines(output).Select(PafLine.Parse));
            });
            yield return Line([input.Description, $"`{flags}`", $"{names.Count(ForeignScorer.IsForeign):N0}", .. SideBySide(scores)]);
        }
    }
}
