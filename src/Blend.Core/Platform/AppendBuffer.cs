using System.Runtime.InteropServices;

namespace Blend.Platform;

/// <summary>A list that is filled once and then read. It grows in native memory, or in a temporary file once it is spilled.</summary>
internal sealed class AppendBuffer<T>(NativeBuffer<T> items) : IDisposable
    where T : unmanaged
{
    private TemporaryFile? _file;

    public AppendBuffer()
        : this(new NativeBuffer<T>(0))
    {
    }

    /// <summary>It may be longer than <see cref="Count"/>, and is empty between <see cref="Spill"/> and <see cref="Seal"/>.</summary>
    public NativeBuffer<T> Items { get; private set; } = items;

    public long Count { get; private set; } = items.Length;

    public void Append(ReadOnlySpan<T> added)
    {
        if (_file is null)
        {
            Items.Reserve(Count + added.Length);
            added.CopyTo(Items.Slice(Count, added.Length));
        }
        else
        {
            _file.Append(MemoryMarshal.AsBytes(added));
        }
        Count += added.Length;
    }

    /// <summary>Moves what there is, and all that follows, to a temporary file.</summary>
    public void Spill(MemoryLimit limit)
    {
        if (_file is not null)
            return;
        _file = new TemporaryFile(limit.FilePrefix);
        Items.Stream(0, Count, _file.Append);
        Items.Dispose();
    }

    /// <summary>Makes spilled contents readable. Nothing may be added afterwards.</summary>
    public void Seal()
    {
        if (_file is null)
            return;
        Items = _file.Map<T>();
        _file.Dispose();
        _file = null;
    }

    public void Dispose()
    {
        _file?.Dispose();
        Items.Dispose();
    }
}
