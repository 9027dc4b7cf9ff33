using Blend.Compare.Inputs;
using Blend.Compare.Scoring;
using Blend.Simulation;

namespace Blend.Compare;

/// <summary>A cell has the figures of Blend, of Blend with <c>--sensitive</c>, and of minimap2.</summary>
internal sealed record ForeignReadTable() : Table("foreign-reads", "Reads from sequence that the reference lacks")
{
    public static readonly (MixedReads Input, string Flags)[] Rows =
    [
        (new(new(Start: 7_500_000, Length: 25_000), ErrorModel.Ont.InBursts(), ReadLength: 5000, Count: 4000), "-cx map-ont"),
        (new(new(Start: 4_000_000, Length: 2_000_000), ErrorModel.Ont.InBursts(), ReadLength: 400, Count: 20_000), "-x map-ont"),
        (new(new(Start: 6_000_000, Length: 4_000_000), ErrorModel.Q20.InBursts(), ReadLength: 5000, Count: 1000), "-cx map-ont"),
        (new(new(Start: 6_000_000, Length: 4_000_000), ErrorModel.Illumina, ReadLength: 150, Count: 20_000, IsPaired: true), "-ax sr"),
    ];

    private static readonly string[] Columns = ["Input", "Options", "Foreign reads", .. new ForeignScorer([]).Columns];

    protected override IEnumerable<Dataset> Inputs => Rows.Select(row => row.Input);

    /// <summary>The cells of a row by their columns, as last measured for this executable, or else as measured now.</summary>
    public static Dictionary<string, string> Recall(Comparison comparison, MixedReads input, string flags) =>
        comparison.Kept(input, flags) ?? Measure(comparison, input, flags);

    public override IEnumerable<string> Lines(Comparison comparison) => Header(Columns).Concat(
        from row in Rows
        let cells = Measure(comparison, row.Input, row.Flags)
        select Line(Columns.Select(column => cells[column])));

    private static Dictionary<string, string> Measure(Comparison comparison, MixedReads input, string flags)
    {
        InputFiles files = comparison.Prepare(input);
        string[] names = files.TruthLines();
        string output = $"{files.Folder}/mapped.{(input.IsPaired ? "sam" : "paf")}";
        IEnumerable<IReadOnlyList<string>> scores = comparison.Mappers([], ["--sensitive"]).Select(mapper =>
        {
            comparison.Map(mapper, flags, files, output);
            return new ForeignScorer(names).Score(input.IsPaired ? PafLine.ReadSam(output) : PafLine.Read(output));
        });
        string[] cells = [input.Description, $"`{flags}`", $"{names.Count(ForeignScorer.IsForeign):N0}", .. SideBySide(scores)];
        Dictionary<string, string> row = Columns.Zip(cells).ToDictionary();
        comparison.Keep(input, flags, row);
        return row;
    }
}
