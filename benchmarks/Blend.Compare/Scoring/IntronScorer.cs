namespace Blend.Compare.Scoring;

/// <summary>Scores the introns in each read's primary record. One is right if the read crosses it, and both its ends are exact.</summary>
/// <param name="truth">For each read, its name and then its introns as <c>start-end</c>, with tabs between.</param>
internal sealed class IntronScorer(IEnumerable<string> truth) : IScorer
{
    private readonly HashSet<(string Read, string Intron)> _introns =
        [.. truth.Select(line => line.Split('\t')).SelectMany(fields => fields[1..].Select(intron => (fields[0], intron)))];

    public IReadOnlyList<string> Columns { get; } = ["Recall %", "Precision %"];

    public IReadOnlyList<string> Score(IEnumerable<PafLine> records)
    {
        (string, string)[] claimed =
        [
            .. records.Where(record => !record.IsSecondary).DistinctBy(record => record.Query).SelectMany(record =>
                record.Operations('N').Select(intron => (record.Query, $"{intron.TargetStart}-{intron.TargetStart + intron.Length}"))),
        ];
        int right = claimed.Count(_introns.Contains);
        return [IScorer.Percent(right, _introns.Count), IScorer.Percent(right, claimed.Length)];
    }
}
