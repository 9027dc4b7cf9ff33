using Blend.Simulation;

namespace Blend.Compare.Scoring;

/// <summary>Counts the foreign reads that are mapped, and the reference's own that are right, each by its primary record.</summary>
internal sealed class ForeignScorer(IReadOnlyCollection<string> readNames) : IScorer
{
    private const int SureQuality = 20;

    public IReadOnlyList<string> Columns { get; } = ["Foreign, mapped", "Foreign at MAPQ 20+", "Own, right at MAPQ 20+ %"];

    public static bool IsForeign(string name) => ReadOrigin.FromName(name).Contig == ReadOrigin.ForeignContig;

    public IReadOnlyList<string> Score(IEnumerable<PafLine> records)
    {
        PafLine[] primaries = [.. PafLine.Primaries(records)];
        PafLine[] sure = [.. primaries.Where(record => record.MappingQuality >= SureQuality)];
        return
        [
            $"{primaries.Count(record => IsForeign(record.Query)):N0}", $"{sure.Count(record => IsForeign(record.Query)):N0}",
            IScorer.Percent(sure.Count(MappingScorer.IsRight), readNames.Count(name => !IsForeign(name))),
        ];
    }
}
