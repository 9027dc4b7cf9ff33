using Blend.Simulation;

namespace Blend.Compare.Scoring;

/// <summary>
/// Scores each read by its primary record. That is right if it has the origin's contig and strand (for a second mate, the other),
/// and at least half of it lies within the origin. The alignment score, summed over all records but secondary ones and
/// divided among all reads, falls when alignments are cut short or are not the best.
/// </summary>
internal sealed class MappingScorer(IReadOnlyCollection<string> readNames) : IScorer
{
    private const int ConfidentQuality = 30;

    public IReadOnlyList<string> Columns { get; } = ["Mapped %", "Right %", "Right at MAPQ 30+ %", "Wrong at MAPQ 30+", "AS per read"];

    public IReadOnlyList<string> Score(IEnumerable<PafLine> records)
    {
        HashSet<(string, bool)> mapped = [];
        long right = 0, confidentlyRight = 0, confidentlyWrong = 0, totalScore = 0;
        foreach (PafLine record in records.Where(record => !record.IsSecondary && record.TargetSpan > 0))
        {
            totalScore += record.Score;
            if (record.IsSupplementary || !mapped.Add((record.Query, record.IsSecondMate)))
                continue;

            (bool isRight, bool isConfident) = (IsRight(record), record.MappingQuality >= ConfidentQuality);
            right += isRight ? 1 : 0;
            confidentlyRight += isRight && isConfident ? 1 : 0;
            confidentlyWrong += !isRight && isConfident ? 1 : 0;
        }

        return
        [
            IScorer.Percent(mapped.Count, readNames.Count), IScorer.Percent(right, readNames.Count),
            IScorer.Percent(confidentlyRight, readNames.Count), $"{confidentlyWrong}", $"{totalScore / Math.Max(1, readNames.Count)}",
        ];
    }

    public static bool IsRight(PafLine record)
    {
        var origin = ReadOrigin.FromName(record.Query);
        var placement = new ReadOrigin(record.Target, record.TargetStart, record.TargetEnd, record.IsReverse != record.IsSecondMate);
        return placement.IsReverse == origin.IsReverse && 2 * placement.SharedBases(origin) >= placement.Length;
    }
}
