using System.Runtime.CompilerServices;
using Blend.Platform;

namespace Blend.Sequences;

/// <summary>Consecutive ranges on one axis, such as sequences laid end to end, with a quick way from a point to its range.</summary>
internal sealed class Boundaries
{
    private long[] _starts = new long[64];
    private int[] _rangeOfCell = [];
    private int _cellBits;

    public int Count { get; private set; }

    public long Total => _starts[Count];

    public long Start(int range) => _starts[range];

    public long End(int range) => _starts[range + 1];

    public int Length(int range) => (int)(End(range) - Start(range));

    public void Prefetch(int range) => Simd.Prefetch(in _starts[range]);

    /// <summary>Asks for what <see cref="RangeOf"/> will read first.</summary>
    public void PrefetchRangeOf(long point) => Simd.Prefetch(in _rangeOfCell[point >> _cellBits]);

    public void Add(long length)
    {
        if (Count + 2 > _starts.Length)
            Array.Resize(ref _starts, 2 * _starts.Length);
        _starts[Count + 1] = _starts[Count] + length;
        Count++;
    }

    /// <summary>Readies <see cref="RangeOf"/>, once every range is added.</summary>
    public void Seal()
    {
        // About four cells a range, so that a look-up seldom steps over a boundary.
        _cellBits = (int)long.Log2(Total / ((4L * Count) + 1024));
        _rangeOfCell = new int[(Total >> _cellBits) + 1];
        for (int cell = 0, range = 0; (long)cell << _cellBits < Total; cell++)
        {
            while (End(range) <= (long)cell << _cellBits)
                range++;
            _rangeOfCell[cell] = range;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int RangeOf(long point)
    {
        int range = _rangeOfCell[point >> _cellBits];
        range += End(range) <= point ? 1 : 0;
        while (End(range) <= point)
            range++;
        return range;
    }
}
