using Blend.Simulation;

namespace Blend.Compare.Scoring;

/// <summary>
/// Scores each read by its primary record. That is right if it has the origin's contig and strand (for a second mate, the other),
/// and at least half of it lies within the origin. The alignment score, summed over all records but secondary ones and
/// divided among all reads, falls when alignments are cut short or are not the best.
/// A read with several origins, such as a chimera, may lie on any of them. A foreign read is left out of the shares, and is wrong
/// wherever it is mapped.
/// </summary>
internal sealed class MappingScorer(IReadOnlyCollection<string> readNames) : IScorer
{
    private const int ConfidentQuality = 30;

    public IReadOnlyList<string> Columns { get; } = ["Mapped %", "Right %", "Right at MAPQ 30+ %", "Wrong at MAPQ 30+", "AS per read"];

    public IReadOnlyList<string> Score(IEnumerable<PafLine> records)
    {
        HashSet<(string Name, bool IsSecondMate)> mapped = [];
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

        int own = readNames.Count(name => !ForeignScorer.IsForeign(name));
        return
        [
            IScorer.Percent(mapped.Count(read => !ForeignScorer.IsForeign(read.Name)), own), IScorer.Percent(right, own),
            IScorer.Percent(confidentlyRight, own), $"{confidentlyWrong}", $"{totalScore / Math.Max(1, readNames.Count)}",
        ];
    }

    public static bool IsRight(PafLine record)
    {
        var placement = new ReadOrigin(record.Target, record.TargetStart, record.TargetEnd, record.IsReverse != record.IsSecondMate);
        return ReadOrigin.AllFromName(record.Query)
            .Any(origin => placement.IsReverse == origin.IsReverse && 2 * placement.SharedBases(origin) >= placement.Length);
    }
}
