using System.Runtime.CompilerServices;

namespace Blend.Alignment;

/// <summary>
/// Reusable bytes that never move and start on a cache line, so that kernels can keep pointers and store aligned.
/// </summary>
internal unsafe struct PinnedScratch
{
    private const int CacheLine = 64;

    // Wide elements let the array pass 2 GB.
    private long[]? _items;
    private byte* _start;
    private long _capacity;

    /// <summary>
    /// Returns room for <paramref name="bytes"/>, of which the first <paramref name="keep"/> keep their values.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public byte* Take(long bytes, long keep = 0)
    {
        if (bytes > _capacity)
            Grow(bytes, keep);
        return _start;
    }

    private void Grow(long bytes, long keep)
    {
        long capacity = Math.Max(bytes, 2 * _capacity);
        int length = checked((int)((capacity + CacheLine) / sizeof(long)) + 1);
        long[] items = GC.AllocateUninitializedArray<long>(length, pinned: true);
        byte* start = (byte*)(((nint)Unsafe.AsPointer(ref items[0]) + CacheLine - 1) & -CacheLine);
        Buffer.MemoryCopy(_start, start, capacity, keep);
        GC.KeepAlive(_items);
        _items = items;
        _start = start;
        _capacity = capacity;
    }
}
