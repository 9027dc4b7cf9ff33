namespace Blend.Platform;

/// <summary>Cuts blocks of memory from large slabs. A slab goes back to the system with the last of its blocks. Thread-safe.</summary>
/// <param name="slabBytes">The size of a slab with its padding. A multiple of a huge page suits the system best.</param>
internal sealed unsafe class SlabPool(long slabBytes) : IDisposable
{
    private readonly HashSet<Slab> _slabs = [];
    private Slab? _open;

    public Block Take(int length)
    {
        lock (_slabs)
        {
            if (_open is null || _open.Used + length > _open.Bytes.Length)
                _slabs.Add(_open = new Slab(this, new NativeBuffer<byte>(Math.Max(length, slabBytes - NativePages.Padding))));
            _open.Used += length;
            _open.Blocks++;
            return new Block(_open, _open.Used - length, length);
        }
    }

    /// <summary>Frees the blocks that were never returned.</summary>
    public void Dispose()
    {
        foreach (Slab slab in _slabs)
            slab.Bytes.Dispose();
    }

    private void Return(Slab slab)
    {
        lock (_slabs)
        {
            if (--slab.Blocks > 0)
                return;
            _slabs.Remove(slab);
            _open = _open == slab ? null : _open;
        }
        slab.Bytes.Dispose();
    }

    internal readonly struct Block(Slab slab, int start, int length)
    {
        public byte* Pointer => slab.Bytes.Pointer + start;

        public Span<byte> Bytes => slab.Bytes.Slice(start, length);

        public void Return() => slab.Pool.Return(slab);
    }

    internal sealed class Slab(SlabPool pool, NativeBuffer<byte> bytes)
    {
        public int Used, Blocks;

        public SlabPool Pool => pool;

        public NativeBuffer<byte> Bytes => bytes;
    }
}
