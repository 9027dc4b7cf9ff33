using System.Text.Json;
using Blend.Simulation;

namespace Blend.Compare.Scoring;

/// <summary>Judges simulated reads piece by piece. One is found if two thirds of it are aligned, surely, where they came from.</summary>
/// <param name="truth">For each read, its name, a tab and its pieces as JSON.</param>
internal sealed class PieceScorer(IEnumerable<string> truth) : IScorer, IFinder
{
    // How far a noisy read's indels may carry it from its piece's first diagonal.
    private const int Drift = 60;

    private readonly Dictionary<string, TruePiece[]> _pieces = truth.Select(line => line.Split('\t'))
        .ToDictionary(fields => fields[0], fields => JsonSerializer.Deserialize<TruePiece[]>(fields[1])!);

    public IReadOnlyList<string> Columns { get; } = ["Found %"];

    public IReadOnlyList<string> Score(IEnumerable<PafLine> records) =>
        [IScorer.Percent(Findings(records).Count, _pieces.Values.Sum(pieces => pieces.Length))];

    public HashSet<string> Findings(IEnumerable<PafLine> records)
    {
        var aligned = new Dictionary<(string Read, TruePiece Piece), int>();
        foreach (PafLine hit in records.Where(IFinder.IsSure))
        {
            TruePiece[] pieces = [.. _pieces[hit.Query].Where(piece => piece.IsReverse == hit.IsReverse)];
            foreach ((int readStart, int targetStart, int length) in hit.Operations('M'))
            {
                foreach (TruePiece piece in pieces)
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
        return [.. from entry in aligned where 3 * entry.Value >= 2 * entry.Key.Piece.Length select Name(entry.Key.Read, entry.Key.Piece)];
    }

    private static string Name(string read, TruePiece piece) =>
        $"{read}\t{piece.ReadStart}-{piece.ReadEnd}\t{piece.TargetStart}\tafter {piece.After}";
}
