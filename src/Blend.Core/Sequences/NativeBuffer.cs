using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Blend.Sequences;

/// <summary>
/// An array outside the managed heap, with a 64-bit length. Its memory returns to the system on disposal, which a
/// managed array's does not, and large buffers ask for huge pages.
/// </summary>
internal sealed unsafe class NativeBuffer<T> : IDisposable
    where T : unmanaged
{
    private nuint _bytes;

    /// <summary>Allocates <paramref name="length"/> elements, whose values are undefined.</summary>
    public NativeBuffer(long length) => Resize(length);

    ~NativeBuffer() => NativePages.Free(Pointer, _bytes);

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

    public Span<T> Slice(long start, int length)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((ulong)start, (ulong)Length);
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)length, (ulong)(Length - start));
        return new Span<T>(Pointer + start, length);
    }

    public void Clear() => NativeMemory.Clear(Pointer, (nuint)(Length * sizeof(T)));

    /// <summary>Gives the memory of a range back to the system. Its values become undefined.</summary>
    public void Discard(long start, long end) => NativePages.Discard(Pointer + start, Pointer + end, _bytes);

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
        nuint bytes = checked((nuint)((length * sizeof(T)) + NativePages.Padding));
        Pointer = (T*)NativePages.Reallocate(Pointer, _bytes, bytes);
        (_bytes, Length) = (bytes, length);
    }

    public void Dispose()
    {
        NativePages.Free(Pointer, _bytes);
        Pointer = null;
        Length = 0;
        GC.SuppressFinalize(this);
    }
}
