using Blend.Seeding;
using Blend.Sequences;

namespace Blend.Indexing.Files;

/// <summary>Picks the very minimizers that minimap2 would, which Blend's own order of k-mers does not. For one thread.</summary>
/// <remarks>
/// Each step along the sequence gives a k-mer or a blank; a k-mer that is its own reverse complement is no step. Every smallest k-mer
/// of every window of w is kept, by hash and then by span. minimap2 departs from that in three ways. The last one before an ambiguous
/// base is dropped. The first w - 1 k-mers after one count as a window too, less their last smallest. And the last smallest of the
/// sequence's last w steps is kept, even among blanks.
/// </remarks>
internal sealed class MmiSketcher(PackedSequences bases, SeedOptions seeds)
{
    private const int Chunk = 16 << 10, SpanBits = 8, Ring = 256;
    private const ulong Blank = ulong.MaxValue;

    private readonly int _k = seeds.ItemLength, _w = seeds.Window;
    private readonly byte[] _codes = new byte[Chunk + 1];
    private readonly int[] _letterStarts = new int[Ring];
    private readonly List<(ulong Hash, uint Place)> _kept = [];

    // The k-mers in the window that no later one undercuts, from _head up to _tail, and so in rising order.
    private readonly (ulong Key, int Step, uint Place)[] _queue = new (ulong, int, uint)[Ring];
    private byte _head, _tail;
    private int _step, _keptUpTo;

    /// <summary>Hands over the minimizers a few at a time. A place is twice the position of the last base, plus the strand.</summary>
    public void Sketch(int sequence, int length, Action<List<(ulong Hash, uint Place)>> take)
    {
        (_head, _step, _keptUpTo) = (_tail, 0, 0);
        (ulong forward, ulong reverse, int ordinal, byte letter) = (0, 0, 1 - _k, 0);
        _letterStarts[0] = 0;
        for (long start = 0; start < length; start += Chunk)
        {
            // One code more shows whether a homopolymer goes on.
            Span<byte> codes = _codes.AsSpan(0, (int)Math.Min(Chunk + 1, length - start));
            bases.Read(sequence, (int)start, codes);
            for (int i = 0, end = (int)start + 1; i < Math.Min(Chunk, codes.Length); i++, end++)
            {
                ulong code = codes[i];
                if (seeds.CompressHomopolymers && code != Bases.Ambiguous && i + 1 < codes.Length && codes[i + 1] == code)
                    continue;
                _letterStarts[++letter] = end;
                if (code == Bases.Ambiguous)
                {
                    Slide(ordinal = 1 - _k, Blank, 0);
                    continue;
                }
                forward = ((forward * 4) + code) & ItemHash.Mask(2 * _k);
                reverse = (reverse / 4) + ((3 - code) << ((2 * _k) - 2));
                (ulong hash, int span) = (Math.Min(forward, reverse), end - _letterStarts[(byte)(letter - _k)]);
                ItemHash.Apply(new Span<ulong>(ref hash), 2 * _k);
                ulong key = ordinal >= 0 && span < 1 << SpanBits ? (hash << SpanBits) | (uint)span : Blank;
                if (forward != reverse)
                    Slide(++ordinal, key, (2 * (uint)(end - 1)) + (forward > reverse ? 1u : 0));
            }
            if (start + Chunk >= length && _head != _tail)
                Keep(LastSmallest(keepsOthers: false));
            take(_kept);
            _kept.Clear();
        }
    }

    // The ordinal counts k-mers from 1 after an ambiguous base. Since one may come next, the last smallest of a window is kept only once
    // it has lost that role.
    private void Slide(int ordinal, ulong key, uint place)
    {
        _step++;
        if (ordinal >= _w && _head != _tail)
        {
            byte last = LastSmallest(keepsOthers: true);
            if (ordinal > _w && (key <= _queue[last].Key || _queue[last].Step == _step - _w))
                Keep(last);
            else if (key == _queue[last].Key)
                _keptUpTo = _queue[last].Step;
        }
        if (_head != _tail && _queue[_head].Step == _step - _w)
            _head++;
        while (_head != _tail && _queue[(byte)(_tail - 1)].Key > key)
            _tail--;
        if (key != Blank)
            _queue[_tail++] = (key, _step, place);
        if (ordinal >= _w && _head != _tail)
            LastSmallest(keepsOthers: true);
    }

    private byte LastSmallest(bool keepsOthers)
    {
        byte last = _head;
        for (; (byte)(last + 1) != _tail && _queue[(byte)(last + 1)].Key == _queue[_head].Key; last++)
        {
            if (keepsOthers)
                Keep(last);
        }
        return last;
    }

    private void Keep(byte entry)
    {
        if (_queue[entry].Step > _keptUpTo)
            _kept.Add((_queue[entry].Key >> SpanBits, _queue[entry].Place));
        _keptUpTo = Math.Max(_keptUpTo, _queue[entry].Step);
    }
}
