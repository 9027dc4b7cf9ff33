using System.Runtime.InteropServices;
using Blend.Platform;
using Microsoft.Win32.SafeHandles;

namespace Blend.Files;

/// <summary>
/// Linux lets one thread at a time write to a file, and that thread spends much of its turn getting fresh pages for the file's cache.
/// Reading a hole gets them too, and any number of threads can do so at once. So the file is kept longer than its content, and threads
/// read ahead of the writer. This is only a hint: the writes, and their errors, are the same without it.
/// </summary>
internal sealed partial class PageWarmer
{
    // The file is lengthened in large steps, since that too takes the writer's turn. A hole takes no room.
    private const long Step = 64 << 20;

    // A mapping can ask for huge pages, which cost less to get and to write to than those of a plain read.
    private const int Page = NativePages.HugePage;
    private const int ReadOnly = 1, Shared = 1, AdviseRandom = 1, AdviseHugePages = 14, AdviseRead = 22;
    private const int Ext4 = 0xEF53, Xfs = 0x5846_5342;

    private readonly SafeFileHandle _file;
    private readonly Lock _gate = new();
    private long _expected, _length;

    private PageWarmer(SafeFileHandle file, long written) => (_file, _expected, _length) = (file, written, written);

    /// <summary>Null except on the usual local file systems. A network's would fetch the hole's zeros from its server.</summary>
    public static PageWarmer? For(SafeFileHandle file, long written)
    {
        // The type comes first in a struct statfs, which has 15 such words.
        Span<long> status = stackalloc long[16];
        return OperatingSystem.IsLinux() && FileSystemStatus(file, status) == 0 && status[0] is Ext4 or Xfs ? new(file, written) : null;
    }

    /// <summary>Any thread may announce bytes, before they are written. All that are written meanwhile must be announced.</summary>
    public void Expect(int count)
    {
        long first, end;
        lock (_gate)
        {
            // Whoever enters a page gets the next, so that the writer need not wait for it and a small file is left alone.
            (first, end) = (((_expected / Page) + 2) * Page, (((_expected += count) / Page) + 2) * Page);
            if (first < end && end > _length && SetLength(_file, end + Step) == 0)
                _length = end + Step;
            // A file that may not grow so far, as under ulimit -f, goes without.
            end = Math.Min(end, _length);
        }
        for (; first < end; first += Page)
            Warm(first);
    }

    // Unlike touching the mapping, advice cannot raise a signal. A system that does not know it does nothing.
    private void Warm(long offset)
    {
        nint mapping = Map(0, Page, ReadOnly, Shared, _file, offset);
        if (mapping == -1)
            return;
        _ = Advise(mapping, Page, AdviseHugePages);
        _ = Advise(mapping, Page, AdviseRandom);
        _ = Advise(mapping, 1, AdviseRead);
        _ = Unmap(mapping, Page);
    }

    [LibraryImport("libc", EntryPoint = "fstatfs")]
    private static partial int FileSystemStatus(SafeFileHandle file, Span<long> status);

    [LibraryImport("libc", EntryPoint = "ftruncate")]
    private static partial int SetLength(SafeFileHandle file, long length);

    [LibraryImport("libc", EntryPoint = "mmap")]
    private static partial nint Map(nint address, nuint bytes, int protection, int flags, SafeFileHandle file, long offset);

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint address, nuint bytes, int advice);

    [LibraryImport("libc", EntryPoint = "munmap")]
    private static partial int Unmap(nint address, nuint bytes);
}
