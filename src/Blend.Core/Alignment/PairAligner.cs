using Blend.Sequences;

namespace Blend.Alignment;

/// <summary>
/// Aligns two sequences of base codes (0 to 3, or 4 for an ambiguous base). Each worker has its own, which keeps its
/// scratch memory between calls. An answer depends on the arguments alone, not on earlier calls or on the processor.
/// </summary>
internal sealed class PairAligner
{
    private readonly GlobalAligner _global;
    private readonly Extender _extender;

    public PairAligner(Scoring scoring)
    {
        var pair = new PaddedPair();
        var wideScratch = new WideScratch();
        _global = new GlobalAligner(scoring, pair, wideScratch);
        _extender = new Extender(scoring, pair, wideScratch);
    }

    /// <summary>
    /// Appends an end-to-end alignment and returns its score. No path that stays within <paramref name="slack"/> diagonals
    /// of the corridor between the first diagonal and the last scores more. Time and memory are at worst in proportion to
    /// the shorter length times the diagonals allowed, at two bytes a cell.
    /// </summary>
    public int AlignGlobal(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target, int slack, Cigar cigar) =>
        _global.Align(query, target, slack, cigar);

    /// <summary>
    /// Appends the best alignment that starts at the start of both sequences and ends anywhere, among at least those that
    /// keep within <paramref name="limits"/>. The two bands of a <see cref="ByteExtender"/> are by far the fastest.
    /// </summary>
    public Extension Extend(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target, ExtensionLimits limits, Cigar cigar) =>
        _extender.Extend(query, target, limits, cigar);
}
