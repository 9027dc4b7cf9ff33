using System.Runtime.CompilerServices;

namespace Blend.Platform;

/// <summary>
/// Collects addresses that will soon be read, and then prefetches them back to back. In gigabytes of memory the processor must first
/// walk the page tables for each address, and even a prefetch holds up the instructions behind it until that is done. Prefetches that
/// are scattered among other work therefore wait one by one, while about ten of a burst wait together.
/// </summary>
internal unsafe struct PrefetchBurst
{
    public const int Capacity = 64;

    private Addresses _addresses;
    private int _count;

    /// <summary>The address need not be valid.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(void* address)
    {
        _addresses[_count++] = (nint)address;
        if (_count == Capacity)
            Issue();
    }

    /// <summary>Adds an address on each page of a range.</summary>
    public void AddPages(void* start, void* end)
    {
        const int SmallestPage = 4096;
        for (nuint at = (nuint)start; at < (nuint)end; at = (at | (SmallestPage - 1)) + 1)
            Add((void*)at);
    }

    public void Issue()
    {
        foreach (nint address in ((ReadOnlySpan<nint>)_addresses)[.._count])
            Simd.Prefetch(in *(byte*)address);
        _count = 0;
    }

    [InlineArray(Capacity)]
    private struct Addresses
    {
        private nint _first;
    }
}
