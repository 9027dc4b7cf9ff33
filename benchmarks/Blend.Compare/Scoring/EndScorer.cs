using Blend.Compare.Inputs;
using Blend.Simulation;

namespace Blend.Compare.Scoring;

/// <summary>
/// Scores each read end by its first record. As in the JEM-mapper paper, that is right if end and contig share a 16-mer's length.
/// </summary>
internal sealed class EndScorer(IReadOnlyCollection<string> readNames, IEnumerable<string> contigNames) : IScorer
{
    private const int LeastShared = 16;

    // They do not overlap, so they are in order of their ends too.
    private readonly ReadOrigin[] _contigs = [.. contigNames.Select(ReadOrigin.FromName).OrderBy(contig => contig.Start)];

    public IReadOnlyList<string> Columns { get; } = ["Precision %", "Recall %"];

    public IReadOnlyList<string> Score(IEnumerable<PafLine> records)
    {
        PafLine[] firsts = [.. records.DistinctBy(EndOf)];
        int right = firsts.Count(record => OriginOf(EndOf(record)).SharedBases(ReadOrigin.FromName(record.Target)) >= LeastShared);
        int[] contigEnds = [.. _contigs.Select(contig => contig.End)];
        int findable = readNames.SelectMany(name => new[] { OriginOf((name, false)), OriginOf((name, true)) }).Count(end =>
        {
            int first = Array.BinarySearch(contigEnds, end.Start + LeastShared);
            first = first < 0 ? ~first : first;
            return first < _contigs.Length && _contigs[first].SharedBases(end) >= LeastShared;
        });
        return [IScorer.Percent(right, firsts.Length), IScorer.Percent(right, findable)];
    }

    private static (string Read, bool IsRight) EndOf(PafLine record) =>
        record.Query[^DraftAssembly.LeftSuffix.Length..] is (DraftAssembly.LeftSuffix or DraftAssembly.RightSuffix) and string suffix
            ? (record.Query[..^suffix.Length], suffix == DraftAssembly.RightSuffix)
            : (record.Query, record.IsRightEnd);

    private static ReadOrigin OriginOf((string Read, bool IsRight) end)
    {
        var read = ReadOrigin.FromName(end.Read);
        int length = Math.Min(DraftAssembly.EndLength, read.Length);
        return end.IsRight == read.IsReverse ? read with { End = read.Start + length } : read with { Start = read.End - length };
    }
}
