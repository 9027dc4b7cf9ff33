namespace Blend.Compare.Scoring;

/// <summary>For reads that have no right place: the shares that are mapped, and that are sure, by each read's primary record.</summary>
internal sealed class SurenessScorer(int readCount) : IScorer
{
    private const int SureQuality = 20;

    public IReadOnlyList<string> Columns { get; } = ["Mapped %", "At MAPQ 20+ %"];

    public IReadOnlyList<string> Score(IEnumerable<PafLine> records)
    {
        PafLine[] primaries = [.. PafLine.Primaries(records)];
        int sure = primaries.Count(record => record.MappingQuality >= SureQuality);
        return [IScorer.Percent(primaries.Length, readCount), IScorer.Percent(sure, readCount)];
    }
}
