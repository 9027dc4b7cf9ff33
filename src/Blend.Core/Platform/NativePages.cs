using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Blend.Platform;

/// <summary>
/// The allocator behind <see cref="NativeBuffer{T}"/>. On Linux large blocks are mapped directly: malloc would keep
/// freed ones resident, and a mapping grows without a copy.
/// </summary>
internal static unsafe partial class NativePages
{
    /// <summary>Spare bytes after every buffer, so that a vector load or store may overrun the last element.</summary>
    public const int Padding = 64;

    public const int HugePage = 2 << 20;

    public const int SmallestMapping = 256 << 10;

    private const int ReadOnly = 1, ReadAndWrite = 3, Shared = 1, PrivateAnonymous = 0x22, MayMove = 1;
    private const int AdviseRandom = 1, AdviseUnneeded = 4, AdviseHugePages = 14, AdviseSmallPages = 15, AdviseRead = 22;
    private const int Ext4 = 0xEF53, Xfs = 0x5846_5342;

    private static nuint PageMask => (nuint)Environment.SystemPageSize - 1;

    public static void* Reallocate(void* block, nuint oldBytes, nuint newBytes)
    {
        if (block is not null && IsMapped(oldBytes) && IsMapped(newBytes))
            return Advised(Remap(block, MappedSize(oldBytes), MappedSize(newBytes), MayMove), newBytes);

        void* fresh = IsMapped(newBytes)
            ? Advised(Map(null, MappedSize(newBytes), ReadAndWrite, PrivateAnonymous, -1, 0), newBytes)
            : NativeMemory.Alloc(newBytes);
        if (block is not null)
        {
            NativeMemory.Copy(block, fresh, Math.Min(oldBytes, newBytes));
            Free(block, oldBytes);
        }
        return fresh;
    }

    public static void Free(void* block, nuint bytes)
    {
        if (block is not null && IsMapped(bytes))
            _ = Unmap(block, MappedSize(bytes));
        else
            NativeMemory.Free(block);
    }

    /// <summary>Releases the pages that lie wholly inside a range of a block.</summary>
    public static void Discard(void* start, void* end, nuint blockBytes)
    {
        nuint first = ((nuint)start + PageMask) & ~PageMask, last = (nuint)end & ~PageMask;
        if (IsMapped(blockBytes) && first < last)
            _ = Advise((void*)first, last - first, AdviseUnneeded);
    }

    public static void UseSmallPages(void* block, nuint bytes)
    {
        if (IsMapped(bytes))
            _ = Advise(block, MappedSize(bytes), AdviseSmallPages);
    }

    public static void UseHugePages(void* mapping, nuint bytes)
    {
        if (IsMapped(bytes))
            _ = Advise(mapping, bytes, AdviseHugePages);
    }

    /// <summary>Maps a file for reading, or returns null if its file system cannot. The mapping outlives the handle.</summary>
    public static void* MapFile(SafeFileHandle file, nuint bytes)
    {
        void* mapping = Map(null, bytes, ReadOnly, Shared, (int)file.DangerousGetHandle(), 0);
        return (nint)mapping == -1 ? null : mapping;
    }

    public static void UnmapFile(void* mapping, nuint bytes) => _ = Unmap(mapping, bytes);

    /// <summary>Drops from this process the pages that a range of a file's mapping touches.</summary>
    public static void Evict(void* start, void* end)
    {
        nuint first = (nuint)start & ~PageMask;
        _ = Advise((void*)first, (nuint)end - first, AdviseUnneeded);
    }

    /// <summary>Whether <see cref="Warm"/> helps: on the usual local file systems. A network's would fetch zeros from its server.</summary>
    public static bool CanWarm(SafeFileHandle file)
    {
        // The type comes first in a struct statfs, which has 15 such words.
        Span<long> status = stackalloc long[16];
        return OperatingSystem.IsLinux() && FileSystemStatus(file, status) == 0 && status[0] is Ext4 or Xfs;
    }

    /// <summary>Gets a huge page of cache for a hole in a file. Unlike touching the mapping, advice cannot raise a signal.</summary>
    public static void Warm(SafeFileHandle file, long offset)
    {
        void* mapping = Map(null, HugePage, ReadOnly, Shared, (int)file.DangerousGetHandle(), offset);
        if ((nint)mapping == -1)
            return;
        _ = Advise(mapping, HugePage, AdviseHugePages);
        _ = Advise(mapping, HugePage, AdviseRandom);
        _ = Advise(mapping, 1, AdviseRead);
        _ = Unmap(mapping, HugePage);
    }

    private static bool IsMapped(nuint bytes) => OperatingSystem.IsLinux() && bytes >= SmallestMapping;

    // Recent kernels align a mapping to a huge page only when its size is a multiple of one.
    private static nuint MappedSize(nuint bytes) => bytes < HugePage ? bytes : (bytes + HugePage - 1) & ~(nuint)(HugePage - 1);

    private static void* Advised(void* mapping, nuint bytes)
    {
        if ((nint)mapping == -1)
            throw new InsufficientMemoryException($"the system refused {bytes >> 20} MB of memory");
        if (bytes >= HugePage)
            _ = Advise(mapping, MappedSize(bytes), AdviseHugePages);
        return mapping;
    }

    [LibraryImport("libc", EntryPoint = "fstatfs")]
    private static partial int FileSystemStatus(SafeFileHandle file, Span<long> status);

    [LibraryImport("libc", EntryPoint = "mmap")]
    private static partial void* Map(void* address, nuint bytes, int protection, int flags, int file, long offset);

    [LibraryImport("libc", EntryPoint = "mremap")]
    private static partial void* Remap(void* address, nuint oldBytes, nuint newBytes, int flags);

    [LibraryImport("libc", EntryPoint = "munmap")]
    private static partial int Unmap(void* address, nuint bytes);

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(void* address, nuint bytes, int advice);
}
