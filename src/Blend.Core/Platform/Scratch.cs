namespace Blend.Platform;

/// <summary>A worker's reusable array. It only grows, so that the steady state allocates nothing.</summary>
internal struct Scratch<T>
    where T : unmanaged
{
    /// <summary>Spare elements after every span handed out, which vector loads and stores may overrun into.</summary>
    public const int Padding = 64;

    private T[]? _items;

    /// <summary>Returns <paramref name="length"/> elements, whose values are undefined.</summary>
    public Span<T> Take(int length)
    {
        if (_items is null || _items.Length - Padding < length)
            _items = GC.AllocateUninitializedArray<T>(Capacity(length));
        return _items.AsSpan(0, length);
    }

    /// <summary>Returns <paramref name="length"/> elements, which keep the values they had.</summary>
    public Span<T> Keep(int length)
    {
        if (_items is null || _items.Length - Padding < length)
            Array.Resize(ref _items, Capacity(length));
        return _items.AsSpan(0, length);
    }

    private static int Capacity(int length) => (int)Math.Min(Array.MaxLength, length + (length / 2L) + Padding);
}
