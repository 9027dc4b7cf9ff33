using System.Runtime.InteropServices;

namespace Blend.Sequences;

/// <summary>Target bases at two bits each, with the runs of ambiguous bases listed apart.</summary>
internal sealed class PackedSequences : IDisposable
{
    private readonly NativeBuffer<byte> _packed = new(0);

    // Each sequence starts on a byte, so a base's address is four times its sequence's first byte, plus its position.
    private readonly Boundaries _bytes = new();
    private readonly List<long> _ambiguousStarts = [], _ambiguousEnds = [];

    public void Add(ReadOnlySpan<byte> letters)
    {
        long firstByte = _bytes.Total;
        _bytes.Add((letters.Length + 3L) / 4);
        _packed.Reserve(_bytes.Total);
        Span<byte> buffer = stackalloc byte[8192];
        for (long at = 0; at < letters.Length; at += buffer.Length)
        {
            Span<byte> codes = buffer[..(int)Math.Min(buffer.Length, letters.Length - at)];
            Bases.Encode(letters.Slice((int)at, codes.Length), codes);
            TwoBit.PackFirstBaseLow(codes, _packed.Slice(firstByte + (at / 4), (codes.Length + 3) / 4));
            ListAmbiguous(codes, (4 * firstByte) + at);
        }
    }

    /// <summary>Fills <paramref name="codes"/> with the bases of a sequence from <paramref name="start"/> on.</summary>
    public void Read(int sequence, int start, Span<byte> codes)
    {
        long from = (4 * _bytes.Start(sequence)) + start, to = from + codes.Length;
        TwoBit.Unpack(_packed.Slice(from / 4, (int)(((to + 3) / 4) - (from / 4))), (int)(from & 3), codes);

        int run = CollectionsMarshal.AsSpan(_ambiguousEnds).BinarySearch(from);
        for (run = run < 0 ? ~run : run + 1; run < _ambiguousStarts.Count && _ambiguousStarts[run] < to; run++)
            codes[(int)(Math.Max(from, _ambiguousStarts[run]) - from)..(int)(Math.Min(to, _ambiguousEnds[run]) - from)].Fill(Bases.Ambiguous);
    }

    public void Dispose() => _packed.Dispose();

    private void ListAmbiguous(ReadOnlySpan<byte> codes, long address)
    {
        for (int skipped; (skipped = codes.IndexOf(Bases.Ambiguous)) >= 0;)
        {
            int length = codes[skipped..].IndexOfAnyExcept(Bases.Ambiguous);
            length = length < 0 ? codes.Length - skipped : length;
            address += skipped;
            if (_ambiguousEnds.Count > 0 && _ambiguousEnds[^1] == address)
            {
                _ambiguousEnds[^1] += length;
            }
            else
            {
                _ambiguousStarts.Add(address);
                _ambiguousEnds.Add(address + length);
            }
            address += length;
            codes = codes[(skipped + length)..];
        }
    }
}
