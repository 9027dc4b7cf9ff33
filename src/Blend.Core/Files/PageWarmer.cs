using System.Runtime.InteropServices;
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

    // The system cuts a longer request short.
    private const int LongestRequest = 128 << 10;

    private const int WillNeed = 3, Ext4 = 0xEF53, Xfs = 0x5846_5342;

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
        long end;
        lock (_gate)
        {
            end = _expected += count;
            // A file that may not grow so far, as under ulimit -f, just goes without.
            if (end > _length && SetLength(_file, end + Step) == 0)
                _length = end + Step;
        }
        for (long start = end - count; start < end; start += LongestRequest)
            _ = Advise(_file, start, Math.Min(LongestRequest, end - start), WillNeed);
    }

    [LibraryImport("libc", EntryPoint = "fstatfs")]
    private static partial int FileSystemStatus(SafeFileHandle file, Span<long> status);

    [LibraryImport("libc", EntryPoint = "ftruncate")]
    private static partial int SetLength(SafeFileHandle file, long length);

    [LibraryImport("libc", EntryPoint = "posix_fadvise")]
    private static partial int Advise(SafeFileHandle file, long offset, long length, int advice);
}
