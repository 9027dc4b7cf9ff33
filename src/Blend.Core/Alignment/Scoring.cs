using System.Runtime.CompilerServices;

namespace Blend.Alignment;

/// <summary>Two-piece affine scores, as magnitudes of at most 127. A gap costs the lesser of its two pieces.</summary>
/// <param name="Match">The gain for two equal bases.</param>
/// <param name="Mismatch">The cost of two different bases.</param>
/// <param name="GapOpen">The first piece's cost for each gap.</param>
/// <param name="GapExtend">The first piece's cost for each base of a gap.</param>
/// <param name="LongGapOpen">The second piece's cost for each gap.</param>
/// <param name="LongGapExtend">The second piece's cost for each base of a gap.</param>
/// <param name="Ambiguous">The cost of a column with an ambiguous base on either side.</param>
internal sealed record Scoring(
    int Match = 2,
    int Mismatch = 4,
    int GapOpen = 4,
    int GapExtend = 2,
    int LongGapOpen = 24,
    int LongGapExtend = 1,
    int Ambiguous = 1)
{
    /// <summary>The cost of A against G, or C against T, if it differs from <see cref="Mismatch"/>; otherwise 0.</summary>
    public int Transition { get; init; }

    /// <summary>The cost of a gap of at least one base.</summary>
    public int GapCost(int length) => Math.Min(GapOpen + (GapExtend * length), LongGapOpen + (LongGapExtend * length));

    /// <summary>The signed score of one aligned column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Column(byte first, byte second) =>
        Columns.IsAmbiguous(first, second) ? -Ambiguous : first == second ? Match
        : Transition > 0 && (first ^ second) == Columns.TransitionBits ? -Transition : -Mismatch;
}
