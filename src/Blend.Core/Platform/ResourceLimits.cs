using System.Runtime.InteropServices;

namespace Blend.Platform;

/// <summary>The limits that <c>ulimit</c> sets on the process.</summary>
internal static partial class ResourceLimits
{
    private const int Data = 2, AddressSpace = 9;

    /// <summary>The most bytes that may be reserved, whether or not they are used. Null if there is no limit.</summary>
    public static long? Reservable { get; } = new[] { LimitOn(AddressSpace), LimitOn(Data) }.Min();

    /// <summary>Words that name the limit on memory, to follow a complaint that it may have caused. Empty if there is none.</summary>
    public static string MemoryNote() => Note(AddressSpace, "-v") ?? Note(Data, "-d") ?? "";

    private static string? Note(int resource, string flag) =>
        LimitOn(resource) is { } bytes ? $"; ulimit {flag} allows {bytes >> 20} MB" : null;

    private static long? LimitOn(int resource) =>
        OperatingSystem.IsLinux() && GetLimit(resource, out Limit limit) == 0 && limit.Soft <= long.MaxValue ? (long)limit.Soft : null;

    [LibraryImport("libc", EntryPoint = "getrlimit")]
    private static partial int GetLimit(int resource, out Limit limit);

    private readonly record struct Limit(ulong Soft, ulong Hard);
}
