using System.Diagnostics;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Blend.Platform;

/// <summary>
/// An array outside the managed heap, with a 64-bit length. Its memory returns to the system on disposal, which a
/// managed array's does not, and large buffers ask for huge pages. A buffer may instead show a file, and is then read-only.
/// </summary>
internal sealed unsafe class NativeBuffer<T> : IDisposable
    where T : unmanaged
{
    // The buffer that owns the memory, if this one is a view of it.
    private readonly object? _owner;
    private nuint _bytes;

    /// <summary>Allocates <paramref name="length"/> elements, whose values are undefined.</summary>
    public NativeBuffer(long length) => Resize(length);

    private NativeBuffer(void* pointer, long length, bool showsFile, object? owner)
    {
        Pointer = (T*)pointer;
        (Length, ShowsFile, _owner) = (length, showsFile, owner);
        _bytes = (nuint)(length * sizeof(T));
    }

    ~NativeBuffer() => Free();

    public bool ShowsFile { get; }

    public long Length { get; private set; }

    /// <summary>The first element, for kernels. <see cref="NativePages.Padding"/> bytes past the end may be read or overwritten.</summary>
    public T* Pointer { get; private set; }

    public ref T this[long index]
    {
        get
        {
            Debug.Assert((ulong)index < (ulong)Length);
            return ref Pointer[index];
        }
    }

    /// <summary>Maps the start of a file, or returns null if that cannot be done. No padding is added.</summary>
    public static NativeBuffer<T>? Map(SafeFileHandle file, long length)
    {
        void* mapping = NativePages.MapFile(file, (nuint)(length * sizeof(T)));
        return mapping is null ? null : new NativeBuffer<T>(mapping, length, showsFile: true, null);
    }

    /// <summary>Shows the memory from <paramref name="start"/> on as other elements, for as long as this buffer lives.</summary>
    public NativeBuffer<TOther> View<TOther>(long start, long length)
        where TOther : unmanaged
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((ulong)start, (ulong)Length);
        ArgumentOutOfRangeException.ThrowIfGreaterThan((ulong)length, (ulong)((Length - start) * sizeof(T) / sizeof(TOther)));
        return new NativeBuffer<TOther>(Pointer + start, length, ShowsFile, this);
    }

    /// <summary>Hands a range of any length to <paramref name="take"/> a piece at a time, keeping none of a file resident.</summary>
    public void Stream(long start, long end, Action<ReadOnlySpan<byte>> take)
    {
        for (long step = 4 * NativePages.HugePage / sizeof(T); start < end; start += step)
        {
            int length = (int)Math.Min(step, end - start);
            take(MemoryMarshal.AsBytes(Slice(start, length)));
            Evict(start, start + length);
        }
    }

    public Span<T> Slice(long start, int length)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((ulong)start, (ulong)Length);
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)length, (ulong)(Length - start));
        return new Span<T>(Pointer + start, length);
    }

    public void Clear() => NativeMemory.Clear(Pointer, (nuint)(Length * sizeof(T)));

    /// <summary>Gives the memory of a range back to the system. Its values become undefined.</summary>
    public void Discard(long start, long end)
    {
        if (!ShowsFile && _owner is null)
            NativePages.Discard(Pointer + start, Pointer + end, _bytes);
    }

    /// <summary>If the buffer shows a file, stops a range from counting as this process's memory. The values stay readable.</summary>
    public void Evict(long start, long end)
    {
        // A fault maps its neighbours too, which brings back the edges of ranges that were evicted before.
        long margin = NativePages.HugePage / sizeof(T);
        if (ShowsFile && start < end)
            NativePages.Evict(Pointer + Math.Max(0, start - margin), Pointer + Math.Min(Length, end + margin));
    }

    /// <summary>For a buffer that fills at many places at once, each of which would make a whole huge page resident.</summary>
    public void UseSmallPages() => NativePages.UseSmallPages(Pointer, _bytes);

    /// <summary>For a file that is read at random: what is not cached yet is read in huge pages, where its file system can.</summary>
    public void UseHugePages() => NativePages.UseHugePages(Pointer, _bytes);

    /// <summary>Grows to at least <paramref name="length"/>, keeping the contents. Earlier spans become invalid.</summary>
    public void Reserve(long length)
    {
        if (length > Length)
            Resize(Math.Max(length, Length + (Length / 2)));
    }

    /// <summary>Sets the length, keeping the contents that fit. Earlier spans become invalid.</summary>
    public void Resize(long length)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        if (ShowsFile || _owner is not null)
            throw new InvalidOperationException("Only a buffer that allocated its memory can be resized.");
        nuint bytes = checked((nuint)((length * sizeof(T)) + NativePages.Padding));
        Pointer = (T*)NativePages.Reallocate(Pointer, _bytes, bytes);
        (_bytes, Length) = (bytes, length);
    }

    public void Dispose()
    {
        Free();
        Pointer = null;
        Length = 0;
        GC.SuppressFinalize(this);
    }

    private void Free()
    {
        if (_owner is not null || Pointer is null)
            return;
        if (ShowsFile)
            NativePages.UnmapFile(Pointer, _bytes);
        else
            NativePages.Free(Pointer, _bytes);
    }
}
