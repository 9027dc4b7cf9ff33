using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Blend.Platform;

/// <summary>
/// Reaches files by the very paths that were given. .NET would change a name that is not UTF-8, even the current folder's, and
/// would cancel ".." against a linked folder. A failure is an <see cref="IOException"/> that holds the error number.
/// </summary>
internal static partial class NamedFiles
{
    private const int NoSuchFile = 2, Interrupted = 4, LongestPath = 4096, Sequential = 2;
    private const int ReadOnly = 0, WriteOnly = 1, NewToReadAndWrite = 0xC2, ForAll = 0x1B6;

    private static int CloseOnExec => OperatingSystem.IsLinux() ? 0x80000 : 0x1000000;

    /// <summary>Opens a file that will mostly be read from start to end.</summary>
    public static SafeFileHandle OpenToRead(string path)
    {
        SafeFileHandle file = Open(path, ReadOnly);
        if (OperatingSystem.IsLinux())
            _ = Advise((int)file.DangerousGetHandle(), 0, 0, Sequential);
        return file;
    }

    /// <summary>Opens a file that exists, and leaves its content.</summary>
    public static SafeFileHandle OpenToWrite(string path) => Open(path, WriteOnly);

    /// <summary>Makes a file that does not exist yet, to write and read.</summary>
    // On macOS, open takes its third argument in a way that .NET cannot pass it; but all names there are UTF-8.
    public static SafeFileHandle Create(string path) =>
        OperatingSystem.IsLinux() ? Open(path, NewToReadAndWrite) : File.OpenHandle(path, FileMode.CreateNew, FileAccess.ReadWrite);

    /// <summary>Replaces any file that has the new name.</summary>
    public static void Move(string from, string to)
    {
        if (Rename(from, to) != 0)
            throw LastFault();
    }

    /// <summary>A file that is already gone is no fault.</summary>
    public static void Delete(string path)
    {
        if (Unlink(path) != 0 && Marshal.GetLastPInvokeError() != NoSuchFile)
            throw LastFault();
    }

    /// <summary>What a symbolic link holds, or null if the path is none.</summary>
    public static string? LinkTarget(string path)
    {
        Span<byte> target = stackalloc byte[LongestPath];
        return (int)ReadLink(path, target, LongestPath) is >= 0 and int length ? SystemText.Decode(target[..length]) : null;
    }

    /// <summary>Reads bytes that a file is known to hold, and throws if it no longer does. Thread-safe.</summary>
    public static void ReadExactly(this SafeFileHandle file, Span<byte> bytes, long offset)
    {
        for (int count; !bytes.IsEmpty; offset += count, bytes = bytes[count..])
            count = RandomAccess.Read(file, bytes, offset) is > 0 and int read ? read : throw new IOException("it has become shorter");
    }

    private static SafeFileHandle Open(string path, int flags)
    {
        int descriptor;
        while ((descriptor = Open(path, flags | CloseOnExec, ForAll)) < 0)
        {
            if (Marshal.GetLastPInvokeError() != Interrupted)
                throw LastFault();
        }
        return new SafeFileHandle(descriptor, ownsHandle: true);
    }

    private static IOException LastFault() => new(null, Marshal.GetLastPInvokeError());

    [LibraryImport("libc", EntryPoint = "open", StringMarshallingCustomType = typeof(SystemText), SetLastError = true)]
    private static partial int Open(string path, int flags, int permissions);

    [LibraryImport("libc", EntryPoint = "rename", StringMarshallingCustomType = typeof(SystemText), SetLastError = true)]
    private static partial int Rename(string from, string to);

    [LibraryImport("libc", EntryPoint = "unlink", StringMarshallingCustomType = typeof(SystemText), SetLastError = true)]
    private static partial int Unlink(string path);

    [LibraryImport("libc", EntryPoint = "readlink", StringMarshallingCustomType = typeof(SystemText))]
    private static partial nint ReadLink(string path, Span<byte> target, nuint room);

    [LibraryImport("libc", EntryPoint = "posix_fadvise")]
    private static partial int Advise(int descriptor, long offset, long length, int advice);
}
