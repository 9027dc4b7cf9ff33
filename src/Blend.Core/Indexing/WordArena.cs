using Blend.Platform;

namespace Blend.Indexing;

/// <summary>Hands out memory that is given back all at once. One instance serves one thread.</summary>
internal sealed unsafe class WordArena : IDisposable
{
    // Large enough that little is lost at a slab's end. What is never touched costs nothing, unless ulimit counts it.
    private static readonly int SlabWords =
        (((ResourceLimits.Reservable is null ? 16 : 2) * NativePages.HugePage) - NativePages.Padding) / sizeof(ulong);

    private readonly List<NativeBuffer<ulong>> _slabs = [];
    private int _used = SlabWords;

    public ulong* Take(int words)
    {
        if (_used + words > SlabWords)
        {
            _slabs.Add(new NativeBuffer<ulong>(SlabWords));
            _used = 0;
        }
        return _slabs[^1].Pointer + (_used += words) - words;
    }

    public void Dispose() => _slabs.ForEach(slab => slab.Dispose());
}
