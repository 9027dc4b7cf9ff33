using static Blend.Compression.Deflate.DeflateFormat;

namespace Blend.Compression.Deflate;

/// <summary>The lengths of a block's two codes, as its header gives them.</summary>
internal sealed class CodeLengths
{
    private readonly HuffmanCode _headerCode = new(LongestHeaderCode, [.. Enumerable.Range(0, HeaderSymbols).Select(CodeEntry.Literal)]);
    private readonly byte[] _lengths = new byte[LiteralSymbols + DistanceSymbols];
    private int _literals, _distances;

    public ReadOnlySpan<byte> Literals => _lengths.AsSpan(0, _literals);

    public ReadOnlySpan<byte> Distances => _lengths.AsSpan(_literals, _distances);

    public void UseFixed()
    {
        (_literals, _distances) = (LiteralSymbols, DistanceSymbols);
        FillFixedLengths(_lengths.AsSpan(0, _literals), _lengths.AsSpan(_literals));
    }

    /// <summary>Reads what follows the first three bits of a block with its own codes. False if it makes no sense.</summary>
    public bool TryRead(ref BitReader input)
    {
        (_literals, _distances) = (FirstLength + input.Take(5), 1 + input.Take(5));
        Span<byte> lengths = _lengths.AsSpan(0, _literals + _distances);
        lengths[..HeaderSymbols].Clear();
        foreach (byte symbol in HeaderOrder[..(4 + input.Take(4))])
            lengths[symbol] = (byte)input.Take(3);
        if (!_headerCode.TryBuild(lengths[..HeaderSymbols]))
            return false;

        for (int i = 0; i < lengths.Length;)
        {
            CodeEntry entry = _headerCode.Decode(input.Peek());
            input.Skip(entry.BitCount);
            if (!entry.IsLiteral || (entry.Value == RepeatLast && i == 0))
                return false;
            if (entry.Value <= LongestCode)
            {
                lengths[i++] = (byte)entry.Value;
                continue;
            }
            (int length, int repeats) = entry.Value switch
            {
                RepeatLast => (lengths[i - 1], 3 + input.Take(2)),
                FewZeros => (0, 3 + input.Take(3)),
                _ => (0, 11 + input.Take(7)),
            };
            if (i + repeats > lengths.Length)
                return false;
            lengths.Slice(i, repeats).Fill((byte)length);
            i += repeats;
        }
        return true;
    }
}
