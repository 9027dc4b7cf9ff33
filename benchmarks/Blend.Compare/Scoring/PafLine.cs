using System.Globalization;
using Blend.Compare.Running;

namespace Blend.Compare.Scoring;

/// <summary>The fields of a PAF record that scoring needs.</summary>
internal sealed record PafLine(
    string Query, int QuerySpan, bool IsReverse, string Target, int TargetStart, int TargetEnd,
    int MappingQuality, bool IsSecondary, int Score)
{
    private const int FixedColumns = 12;
    private const string ScoreTag = "AS:i:";

    public int TargetSpan => TargetEnd - TargetStart;

    /// <summary>Estimated without alignment: the id tag, or else 1 less the dv tag.</summary>
    public double? Identity { get; init; }

    /// <summary>Whether the en tag marks the read's right end.</summary>
    public bool IsRightEnd { get; init; }

    public static PafLine Parse(string line)
    {
        string[] fields = line.Split('\t');
        if (fields.Length < FixedColumns)
            throw NotPaf(line);

        int Number(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out int value) ? value : throw NotPaf(line);

        string[] tags = fields[FixedColumns..];
        double? Fraction(string prefix) => Array.Find(tags, tag => tag.StartsWith(prefix, StringComparison.Ordinal)) is { } found
            ? double.Parse(found[prefix.Length..], CultureInfo.InvariantCulture)
            : null;

        string? score = Array.Find(tags, tag => tag.StartsWith(ScoreTag, StringComparison.Ordinal));
        return new(
            Query: fields[0],
            QuerySpan: Number(fields[3]) - Number(fields[2]),
            IsReverse: fields[4] == "-",
            Target: fields[5],
            TargetStart: Number(fields[7]),
            TargetEnd: Number(fields[8]),
            MappingQuality: Number(fields[11]),
            IsSecondary: Array.Exists(tags, tag => tag is "tp:A:S" or "tp:A:i"),
            Score: score is null ? 0 : Number(score[ScoreTag.Length..]))
        {
            Identity = Fraction("id:f:") ?? 1 - Fraction("dv:f:"),
            IsRightEnd = tags.Contains("en:A:R"),
        };
    }

    private static CompareException NotPaf(string line) => new($"the output is not PAF: {line[..Math.Min(line.Length, 60)]}");
}
