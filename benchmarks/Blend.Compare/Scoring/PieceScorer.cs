using System.Globalization;
using System.Text.RegularExpressions;
using Blend.Simulation;

namespace Blend.Compare.Scoring;

/// <summary>Judges alignments piece by piece, so that a gain on one read cannot hide a loss on another.</summary>
internal static partial class PieceScorer
{
    // What variant callers ask for.
    private const int SureQuality = 20;

    // How far a noisy read's indels may carry it from its piece's first diagonal.
    private const int Drift = 60;

    /// <summary>The pieces of which two thirds are aligned, surely, where they came from. The PAF must have CIGARs.</summary>
    public static HashSet<(string Read, TruePiece Piece)> Found(IReadOnlyList<EventRead> reads, string paf)
    {
        Dictionary<string, EventRead> byName = reads.ToDictionary(read => read.Name);
        var aligned = new Dictionary<(string Read, TruePiece Piece), int>();
        foreach (string line in paf.Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            var hit = PafLine.Parse(line);
            if (hit.IsSecondary || hit.MappingQuality < SureQuality)
                continue;
            foreach ((int readStart, int targetStart, int length) in Blocks(line, hit))
            {
                foreach (TruePiece piece in byName[hit.Query].Pieces.Where(piece => piece.IsReverse == hit.IsReverse))
                {
                    // Insertions and deletions stretch a piece about evenly.
                    double offset = piece.IsReverse ? piece.ReadEnd - readStart - length : readStart - piece.ReadStart;
                    double expected = piece.TargetStart + (offset * (piece.TargetEnd - piece.TargetStart) / piece.Length);
                    int shared = Math.Min(readStart + length, piece.ReadEnd) - Math.Max(readStart, piece.ReadStart);
                    if (shared > 0 && Math.Abs(targetStart - expected) <= Drift)
                        aligned[(hit.Query, piece)] = aligned.GetValueOrDefault((hit.Query, piece)) + shared;
                }
            }
        }
        return [.. aligned.Where(entry => 3 * entry.Value >= 2 * entry.Key.Piece.Length).Select(entry => entry.Key)];
    }

    private static IEnumerable<(int ReadStart, int TargetStart, int Length)> Blocks(string line, PafLine hit)
    {
        int queryStart = int.Parse(line.Split('\t', 4)[2], CultureInfo.InvariantCulture), query = 0, target = hit.TargetStart;
        foreach (Match op in Operation().Matches(line, line.IndexOf("\tcg:Z:", StringComparison.Ordinal)))
        {
            (int length, char kind) = (int.Parse(op.ValueSpan[..^1], CultureInfo.InvariantCulture), op.ValueSpan[^1]);
            if (kind == 'M')
                yield return (queryStart + (hit.IsReverse ? hit.QuerySpan - query - length : query), target, length);
            (query, target) = (query + (kind == 'D' ? 0 : length), target + (kind == 'I' ? 0 : length));
        }
    }

    [GeneratedRegex(@"\d+[MID]")]
    private static partial Regex Operation();
}
