using System.Runtime.InteropServices;
using Blend.Platform;

namespace Blend.Sequences;

/// <summary>Bases that one thread has packed, for <see cref="PackedSequences"/> to append in their turn. It can be reused.</summary>
internal sealed class PackedStretch
{
    private readonly List<(long Start, long End)> _ambiguousRuns = [];
    private Scratch<byte> _packed;
    private int _byteCount;

    public ReadOnlySpan<byte> Packed => _packed.Keep(_byteCount);

    /// <summary>In bases from the first byte. One run may come as several that touch.</summary>
    public ReadOnlySpan<(long Start, long End)> AmbiguousRuns => CollectionsMarshal.AsSpan(_ambiguousRuns);

    public void Clear()
    {
        _byteCount = 0;
        _ambiguousRuns.Clear();
    }

    /// <summary>The letters start on a new byte, so a sequence may be cut only at multiples of four.</summary>
    public void Add(ReadOnlySpan<byte> letters)
    {
        Span<byte> buffer = stackalloc byte[8192];
        Span<byte> packed = _packed.Keep(_byteCount + (int)PackedSequences.BytesFor(letters.Length));
        while (!letters.IsEmpty)
        {
            Span<byte> codes = buffer[..Math.Min(buffer.Length, letters.Length)];
            Bases.Encode(letters[..codes.Length], codes);
            TwoBit.PackFirstBaseLow(codes, packed[_byteCount..]);
            ListAmbiguous(codes, 4L * _byteCount);
            _byteCount += (int)PackedSequences.BytesFor(codes.Length);
            letters = letters[codes.Length..];
        }
    }

    private void ListAmbiguous(ReadOnlySpan<byte> codes, long address)
    {
        for (int skipped; (skipped = codes.IndexOf(Bases.Ambiguous)) >= 0;)
        {
            int length = codes[skipped..].IndexOfAnyExcept(Bases.Ambiguous);
            int end = length < 0 ? codes.Length : skipped + length;
            _ambiguousRuns.Add((address + skipped, address + end));
            address += end;
            codes = codes[end..];
        }
    }
}
