using System.Runtime.InteropServices;

namespace Blend.Platform;

internal enum FileKind
{
    Missing,
    Regular,
    Directory,

    /// <summary>A device, a pipe or a socket.</summary>
    Special,
}

/// <summary>What a path leads to. Two paths have equal values only if they lead to one file, or to none.</summary>
internal readonly record struct FileIdentity(FileKind Kind, ulong Device = 0, ulong Inode = 0, string? Path = null);

/// <summary>The file operations that .NET lacks, or wraps in a way that hides what a command-line tool must know.</summary>
internal static partial class Posix
{
    public const int BrokenPipe = 32;

    private const int Interrupted = 4, MayRead = 4, MayWrite = 2, CurrentDirectory = -100, LongestPath = 4096;
    private const uint WantTypeAndInode = 0x101, WantLinks = 4;
    private const int FileSizeSignal = 25, Ignore = 1;
    private const int TypeBits = 0xF000, RegularType = 0x8000, DirectoryType = 0x4000;
    private const short ReadyToWrite = 4;

    private static int WouldBlock => OperatingSystem.IsLinux() ? 11 : 35;

    private static int ThreadClock => OperatingSystem.IsLinux() ? 3 : 16;

    /// <summary>Follows links, and does not open the file.</summary>
    public static FileIdentity Identify(string path)
    {
        if (OperatingSystem.IsLinux() && Statx(CurrentDirectory, path, 0, WantTypeAndInode, out FileStatus status) == 0)
        {
            FileKind kind = (status.Mode & TypeBits) switch
            {
                RegularType => FileKind.Regular,
                DirectoryType => FileKind.Directory,
                _ => FileKind.Special,
            };
            return new FileIdentity(kind, status.Device, status.Inode);
        }

        // Without statx, which some sandboxes forbid, the resolved path stands in for the inode.
        if (Resolve(path) is not { } resolved)
            return new FileIdentity(FileKind.Missing);
        if (Directory.Exists(resolved))
            return new FileIdentity(FileKind.Directory, Path: resolved);
        bool isDevice = resolved.StartsWith("/dev/", StringComparison.Ordinal);
        bool mayBePipe = new FileInfo(resolved).Length == 0;
        return new FileIdentity(isDevice || mayBePipe ? FileKind.Special : FileKind.Regular, Path: resolved);
    }

    /// <summary>Whether the file has more than one name.</summary>
    public static bool HasHardLinks(string path) =>
        OperatingSystem.IsLinux() && Statx(CurrentDirectory, path, 0, WantLinks, out FileStatus status) == 0 && status.Links > 1;

    /// <summary>Makes a write past <c>ulimit -f</c> fail as any other does, instead of ending the process.</summary>
    public static void IgnoreFileSizeSignal() => _ = HandleSignal(FileSizeSignal, Ignore);

    /// <summary>The absolute path without links, or null if there is no such file.</summary>
    public static string? Resolve(string path)
    {
        Span<byte> resolved = stackalloc byte[LongestPath];
        return RealPath(path, resolved) == 0 ? null : SystemText.Decode(resolved[..resolved.IndexOf((byte)0)]);
    }

    /// <summary>The error number that opening the file to read would give, or 0.</summary>
    public static int ReadError(string path) => Access(path, MayRead) == 0 ? 0 : Marshal.GetLastPInvokeError();

    /// <summary>The error number that opening the file to write would give, or 0.</summary>
    public static int WriteError(string path) => Access(path, MayWrite) == 0 ? 0 : Marshal.GetLastPInvokeError();

    /// <summary>Writes everything at the descriptor's own position, and returns 0 or an error number.</summary>
    public static int WriteAll(int descriptor, ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            nint written = Write(descriptor, bytes, (nuint)bytes.Length);
            if (written >= 0)
            {
                bytes = bytes[(int)written..];
                continue;
            }
            int error = Marshal.GetLastPInvokeError();
            // Another process that shares the descriptor may have made it non-blocking.
            if (error == WouldBlock)
                _ = Poll([new PollRequest(descriptor, ReadyToWrite, 0)], 1, -1);
            else if (error != Interrupted)
                return error;
        }
        return 0;
    }

    /// <summary>
    /// The error number that closing the descriptor would give, or 0. Network file systems report a full disk only then, and
    /// .NET ignores it.
    /// </summary>
    public static int CloseError(int descriptor) =>
        Duplicate(descriptor) is >= 0 and int copy && Close(copy) != 0 ? Marshal.GetLastPInvokeError() : 0;

    /// <summary>The CPU time that the calling thread has used.</summary>
    public static long ThreadNanoseconds() =>
        ClockTime(ThreadClock, out TimeValue time) == 0 ? (time.Seconds * 1_000_000_000) + time.Nanoseconds : 0;

    /// <summary>The system's words for an error number, fit to end a sentence.</summary>
    public static string Describe(int error) => Marshal.GetPInvokeErrorMessage(error).ToLowerInvariant();

    /// <summary>The cause of a failed file operation, without the path that .NET's messages repeat.</summary>
    public static string Describe(Exception fault) => fault switch
    {
        FileNotFoundException or DirectoryNotFoundException => "no such file or directory",
        PathTooLongException => "file name too long",
        UnauthorizedAccessException => "permission denied",
        IOException { HResult: > 0 } => Describe(fault.HResult),
        _ => fault.Message.ReplaceLineEndings(" "),
    };

    /// <summary>Returns 0 if it worked.</summary>
    [LibraryImport("libc", EntryPoint = "ftruncate")]
    public static partial int SetLength(int descriptor, long length);

    [LibraryImport("libc", EntryPoint = "statx", StringMarshallingCustomType = typeof(SystemText))]
    private static partial int Statx(int directory, string path, int flags, uint wanted, out FileStatus status);

    [LibraryImport("libc", EntryPoint = "realpath", StringMarshallingCustomType = typeof(SystemText))]
    private static partial nint RealPath(string path, Span<byte> resolved);

    [LibraryImport("libc", EntryPoint = "access", StringMarshallingCustomType = typeof(SystemText), SetLastError = true)]
    private static partial int Access(string path, int mode);

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    private static partial nint Write(int descriptor, ReadOnlySpan<byte> bytes, nuint count);

    [LibraryImport("libc", EntryPoint = "dup")]
    private static partial int Duplicate(int descriptor);

    [LibraryImport("libc", EntryPoint = "close", SetLastError = true)]
    private static partial int Close(int descriptor);

    [LibraryImport("libc", EntryPoint = "poll")]
    private static partial int Poll(Span<PollRequest> requests, nuint count, int timeout);

    [LibraryImport("libc", EntryPoint = "clock_gettime")]
    private static partial int ClockTime(int clock, out TimeValue time);

    [LibraryImport("libc", EntryPoint = "signal")]
    private static partial nint HandleSignal(int signal, nint handler);

    private readonly record struct TimeValue(long Seconds, long Nanoseconds);

    private readonly record struct PollRequest(int Descriptor, short Wanted, short Seen);

    // Unlike that of stat, this layout is the same on every processor.
    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private struct FileStatus
    {
        [FieldOffset(16)]
        public uint Links;

        [FieldOffset(28)]
        public ushort Mode;

        [FieldOffset(32)]
        public ulong Inode;

        [FieldOffset(136)]
        public ulong Device;
    }
}
