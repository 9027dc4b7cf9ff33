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
    private bool _isReverse, _isValid;

    // The length of the operation that is being read, or null before its first digit.
    private long? _length;

    // Bases from the start of the CIGAR: to where it has been read, and to the start of the current piece.
    private (long Query, long Target) _at, _pieceStart;

    public void Begin(Interval query, Interval target, bool isReverse)
    {
        (_query, _target, _isReverse, _isValid, _length, _at, _pieceStart) = (query, target, isReverse, true, null, (0, 0), (0, 0));
        _pieces.Clear();
    }

    /// <summary>Takes the next bytes of the CIGAR, which may stop anywhere.</summary>
    public void Read(ReadOnlySpan<byte> text)
    {
        for (int i = 0; i < text.Length && _isValid; i++)
        {
            // Other fields may have spaces around them too.
            if (text[i] == ' ' && _length is null)
                continue;
            if (char.IsAsciiDigit((char)text[i]))
            {
                _length = (10 * (_length ?? 0)) + (text[i] - '0');
                _isValid = _length <= Math.Max(_query.Sequence.Length, _target.Sequence.Length);
                continue;
            }
            _isValid = _length is { } length && Apply((char)text[i], length) && _at.Query <= _query.Length && _at.Target <= _target.Length;
            _length = null;
        }
    }

    /// <summary>False if the text was no CIGAR of this hit. The pieces are null unless it has a gap to show.</summary>
    public bool TryEnd(out HitPiece[]? pieces)
    {
        bool fits = _isValid && _length is null && _at == (_query.Length, _target.Length), isCut = _pieceStart != (0, 0);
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
