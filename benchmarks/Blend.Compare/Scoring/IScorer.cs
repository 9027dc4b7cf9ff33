namespace Blend.Compare.Scoring;

/// <summary>Judges a program's output against the truth, which is mostly in the reads' names.</summary>
internal interface IScorer
{
    IReadOnlyList<string> Columns { get; }

    /// <summary>One formatted figure for each of <see cref="Columns"/>.</summary>
    IReadOnlyList<string> Score(IEnumerable<PafLine> records);

    /// <summary>A percentage, or nothing where there is nothing to take a share of.</summary>
    static string Percent(long part, long whole) => whole == 0 ? "" : $"{100.0 * part / whole:F2}";
}
