namespace Blend.Compare.Scoring;

/// <summary>
/// Judges each read's first right record by its estimated identity, in percentage points from what the error model leads
/// one to expect. The mean error includes the spread of the reads' own identities.
/// </summary>
internal sealed class IdentityScorer(IReadOnlyCollection<string> readNames, double expected) : IScorer
{
    public IReadOnlyList<string> Columns { get; } = ["Found %", "Identity bias", "Identity error"];

    public IReadOnlyList<string> Score(IEnumerable<PafLine> records)
    {
        double[] errors = [.. records.Where(record => record.Identity is not null && MappingScorer.IsRight(record))
            .DistinctBy(record => record.Query).Select(record => 100 * (record.Identity!.Value - expected))];
        string found = IScorer.Percent(errors.Length, readNames.Count);
        return errors.Length == 0 ? [found] : [found, $"{errors.Average():F2}", $"{errors.Average(Math.Abs):F2}"];
    }
}
