using static Blend.Compression.Deflate.DeflateFormat;

namespace Blend.Compression.Deflate;

/// <summary>Writes the lengths of a block's own codes, with runs shortened, as <see cref="CodeLengths"/> reads them.</summary>
internal sealed class HeaderWriter
{
    private readonly CodeBuilder _code = new(HeaderSymbols, LongestHeaderCode);
    private readonly List<(byte Symbol, byte Extra, byte ExtraBits)> _items = [];
    private int _literals, _distances, _listed, _extraBits;

    /// <summary>Returns the bits that <see cref="Write"/> would take.</summary>
    public int Plan(ReadOnlySpan<byte> literals, ReadOnlySpan<byte> distances)
    {
        (_literals, _distances) = (literals.TrimEnd((byte)0).Length, distances.TrimEnd((byte)0).Length);
        Span<byte> lengths = stackalloc byte[_literals + _distances];
        literals[.._literals].CopyTo(lengths);
        distances[.._distances].CopyTo(lengths[_literals..]);

        _items.Clear();
        _extraBits = 0;
        Array.Clear(_code.Counts);
        for (int i = 0; i < lengths.Length;)
        {
            int run = 1;
            while (i + run < lengths.Length && lengths[i + run] == lengths[i])
                run++;
            i += lengths[i] == 0 && run >= 11 ? AddRun(ManyZeros, run, 11, 7)
                : lengths[i] == 0 && run >= 3 ? AddRun(FewZeros, run, 3, 3)
                : run >= 3 && i > 0 && lengths[i - 1] == lengths[i] ? AddRun(RepeatLast, run, 3, 2)
                : AddRun(lengths[i], 1, 1, 0);
        }
        _code.ChooseLengths();
        for (_listed = HeaderSymbols; _code.Lengths[HeaderOrder[_listed - 1]] == 0;)
            _listed--;
        return 5 + 5 + 4 + (3 * _listed) + _code.BitsWith(_code.Lengths) + _extraBits;
    }

    public void Write(ref BitWriter output)
    {
        output.Put((uint)(_literals - FirstLength), 5);
        output.Put((uint)(_distances - 1), 5);
        output.Put((uint)(_listed - 4), 4);
        foreach (byte symbol in HeaderOrder[.._listed])
            output.Put(_code.Lengths[symbol], 3);
        _code.AssignCodes();
        foreach ((byte symbol, byte extra, byte extraBits) in _items)
        {
            uint code = _code.Codes[symbol];
            output.Put((code >> 8) | ((uint)extra << (byte)code), (byte)code + extraBits);
        }
    }

    /// <summary>Adds a symbol for as much of a run as it can stand for, and returns how much that is.</summary>
    private int AddRun(int symbol, int run, int least, int extraBits)
    {
        int extra = Math.Min(run - least, (1 << extraBits) - 1);
        _items.Add(((byte)symbol, (byte)extra, (byte)extraBits));
        _code.Counts[symbol]++;
        _extraBits += extraBits;
        return least + extra;
    }
}
