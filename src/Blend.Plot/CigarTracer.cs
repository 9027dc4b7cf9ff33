using System.Buffers.Text;

namespace Blend.Plot;

/// <summary>
/// Cuts a hit into straight pieces at the gaps of its CIGAR that a picture could show. The picture's scale is not known until all hits
/// are read, but an axis is at least as long as each sequence on it, which gives the finest scale that there can be.
/// </summary>
internal sealed class CigarTracer
{
    // Shorter gaps are mostly errors of reads, and would make dozens of pieces of each.
    private const int ShortestGap = 20;

    private readonly List<HitPiece> _pieces = [];
    private Interval _query, _target;
    private bool _isReverse;

    // Bases from the start of the CIGAR: to where it has been read, and to the start of the current piece.
    private (long Query, long Target) _at, _pieceStart;

    /// <summary>False if the text is no CIGAR of this hit. The pieces are null unless it has a gap to show.</summary>
    public bool TryTrace(ReadOnlySpan<byte> cigar, Interval query, Interval target, bool isReverse, out HitPiece[]? pieces)
    {
        (_query, _target, _isReverse, _at, _pieceStart, pieces) = (query, target, isReverse, (0, 0), (0, 0), null);
        _pieces.Clear();
        // Other fields may have spaces around them too.
        for (int digits; (cigar = cigar.TrimStart((byte)' ')) is [_, ..]; cigar = cigar[(digits + 1)..])
        {
            if (!Utf8Parser.TryParse(cigar, out ulong length, out digits) || digits == cigar.Length
                || length > (ulong)Math.Max(query.Sequence.Length, target.Sequence.Length) || !Apply((char)cigar[digits], (long)length)
                || _at.Query > query.Length || _at.Target > target.Length)
                return false;
        }
        bool fits = _at == (query.Length, target.Length), isCut = _pieceStart != (0, 0);
        EndPiece(_at);
        pieces = fits && isCut && _pieces.Count > 0 ? [.. _pieces] : null;
        return fits;
    }

    private static long Visible(long sequenceLength) => Math.Max(ShortestGap, sequenceLength / HitLayer.Steps);

    private bool Apply(char operation, long length)
    {
        if (operation is 'M' or '=' or 'X')
            _at = (_at.Query + length, _at.Target + length);
        else if (operation is 'I')
            PassGap((_at.Query + length, _at.Target), length >= Visible(_query.Sequence.Length));
        else if (operation is 'D' or 'N')
            PassGap((_at.Query, _at.Target + length), length >= Visible(_target.Sequence.Length));
        else
            return operation is 'S' or 'H' or 'P';
        return true;
    }

    private void PassGap((long Query, long Target) end, bool isVisible)
    {
        // Many small gaps of one kind bend the line too.
        long drift = Math.Abs(end.Query - _pieceStart.Query - (end.Target - _pieceStart.Target));
        if (isVisible || drift >= Visible(Math.Max(_query.Sequence.Length, _target.Sequence.Length)))
        {
            EndPiece(_at);
            _pieceStart = end;
        }
        _at = end;
    }

    // A CIGAR runs along the target, and so backwards along a query that is on the reverse strand.
    private void EndPiece((long Query, long Target) end)
    {
        if (end.Query == _pieceStart.Query || end.Target == _pieceStart.Target)
            return;
        (long from, long to) = _isReverse
            ? (_query.End - end.Query, _query.End - _pieceStart.Query)
            : (_query.Start + _pieceStart.Query, _query.Start + end.Query);
        _pieces.Add(new HitPiece(from, to, _target.Start + _pieceStart.Target, _target.Start + end.Target));
    }
}
