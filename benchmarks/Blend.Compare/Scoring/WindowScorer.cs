namespace Blend.Compare.Scoring;

/// <summary>
/// Judges real sequences, whose origin nobody knows, in windows of 50 bases. A window is found if most of it is surely aligned,
/// wherever that is. The sum of the alignment scores guards against a program that aligns more by aligning worse.
/// </summary>
internal sealed class WindowScorer : IScorer, IFinder
{
    private const int Window = 50;

    public IReadOnlyList<string> Columns { get; } = ["Score, millions"];

    public IReadOnlyList<string> Score(IEnumerable<PafLine> records) =>
        [$"{records.Where(record => !record.IsSecondary).Sum(record => (long)record.Score) / 1e6:F2}"];

    public HashSet<string> Findings(IEnumerable<PafLine> records)
    {
        HashSet<string> found = [];
        foreach (IGrouping<string, PafLine> hits in records.Where(IFinder.IsSure).GroupBy(record => record.Query))
        {
            bool[] isAligned = new bool[hits.Max(hit => hit.QueryStart + hit.QuerySpan)];
            foreach ((int start, _, int length) in hits.SelectMany(hit => hit.Operations('M')))
                isAligned.AsSpan(start, length).Fill(true);
            for (int start = 0; start < isAligned.Length; start += Window)
            {
                if (2 * isAligned.AsSpan(start, Math.Min(Window, isAligned.Length - start)).Count(true) > Window)
                    found.Add($"{hits.Key}\t{start}-{start + Window}");
            }
        }
        return found;
    }
}
