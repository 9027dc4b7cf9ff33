using System.Globalization;
using Blend.Platform;
using Microsoft.Win32.SafeHandles;

namespace Blend.Files;

/// <summary>Where the records go. It does not buffer, so callers write a batch at a time.</summary>
/// <remarks>
/// Descriptors are written with the system call. .NET's console stream hides a closed pipe, and its file stream keeps a
/// position of its own, which overwrites the output of other processes that share the descriptor.
/// </remarks>
internal sealed class OutputSink : IDisposable
{
    private const int StandardOutput = 1, StandardError = 2;

    private readonly string _displayName;
    private readonly SafeFileHandle _handle;
    private readonly PendingFile? _pending;
    private bool _isWarmed;

    private OutputSink(string displayName, SafeFileHandle handle, PendingFile? pending = null) =>
        (_displayName, _handle, _pending) = (displayName, handle, pending);

    /// <summary>The path, if the output is a regular file.</summary>
    public string? FilePath => _pending is null ? null : _displayName;

    /// <summary>How the path of a hidden file beside a regular file starts, if its folder takes one; otherwise null.</summary>
    public string? TemporaryPrefix => _pending is { IsInPlace: false } ? _pending.TemporaryPrefix : null;

    /// <summary>Where another program can write a regular file's content, in place of <see cref="Write"/>.</summary>
    public string? DraftPath => _pending?.DraftPath;

    /// <summary>Called if the output is a pipe that has lost its reader, so that it can throw the cause.</summary>
    public Action? WhenClosed { get; set; }

    /// <summary>The number of bytes written.</summary>
    public long Length { get; private set; }

    /// <summary>
    /// Opens a path, or standard output for null and <c>-</c>. A regular file appears, or is replaced, only at
    /// <see cref="Commit"/>. Devices and pipes are written directly.
    /// </summary>
    public static OutputSink Open(string? path)
    {
        Posix.IgnoreFileSizeSignal();
        if (path is null or "-")
            return new OutputSink("standard output", new SafeFileHandle(StandardOutput, ownsHandle: false));
        if (path.Length == 0)
            throw new BlendException("the output file name is empty");
        if (InheritedDescriptor(path) is int descriptor)
            return new OutputSink(path, new SafeFileHandle(descriptor, ownsHandle: false));

        FileKind kind = Posix.Identify(path).Kind;
        if (kind == FileKind.Directory)
            throw CannotWrite(path, "it is a directory");
        // Renaming would replace even a read-only file.
        if (kind != FileKind.Missing && Posix.WriteError(path) is not 0 and int error)
            throw CannotWrite(path, Posix.Describe(error));
        try
        {
            if (kind == FileKind.Special)
                return new OutputSink(path, NamedFiles.OpenToWrite(path));
            var pending = new PendingFile(path);
            return new OutputSink(path, pending.Handle, pending);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw CannotWrite(path, Posix.Describe(fault), fault);
        }
    }

    /// <summary>Opens the file for this one's index. A pipe has no place for one, and nor has a folder that takes no new file.</summary>
    public OutputSink? OpenIndex(string ending, Action<string> warn)
    {
        if (_pending is not { IsInPlace: true } || Posix.Identify(FilePath + ending).Kind != FileKind.Missing)
            return FilePath is null ? null : Open(FilePath + ending);
        warn($"{FilePath} gets no index, since its folder is not writable");
        return null;
    }

    /// <exception cref="OutputClosedException">The output is a pipe that nobody reads any more.</exception>
    public void Write(ReadOnlySpan<byte> bytes)
    {
        ObjectDisposedException.ThrowIf(_handle.IsClosed, this);
        if ((_pending?.Write(bytes) ?? Posix.WriteAll((int)_handle.DangerousGetHandle(), bytes)) is not 0 and int error)
        {
            if (error != Posix.BrokenPipe)
                throw CannotWrite(_displayName, Posix.Describe(error));
            WhenClosed?.Invoke();
            throw new OutputClosedException();
        }
        Length += bytes.Length;
    }

    /// <summary>
    /// Returns what any thread calls to announce bytes before they are written, or null if that would not help. One thread at a time may
    /// write to a file, and spends much of its turn getting fresh pages for the cache. Reading a hole gets them too, on any number of
    /// threads. So the file is kept longer than its content. This is only a hint: the writes and their errors stay the same.
    /// </summary>
    public Action<int>? StartWarming()
    {
        // The file is lengthened in large steps, since that too takes the writer's turn. A hole takes no room.
        const long Step = 64 << 20, Page = NativePages.HugePage;
        (long expected, long length, Lock gate) = (Length, Length, new());
        _isWarmed = _pending is { IsInPlace: false } && NativePages.CanWarm(_handle);
        return !_isWarmed ? null : count =>
        {
            long first, end;
            lock (gate)
            {
                // Whoever enters a page gets the next, so that the writer need not wait for it and a small file is left alone.
                (first, end) = (((expected / Page) + 2) * Page, (((expected += count) / Page) + 2) * Page);
                if (first < end && end > length && Posix.SetLength((int)_handle.DangerousGetHandle(), end + Step) == 0)
                    length = end + Step;
                // A file that may not grow so far, as under ulimit -f, goes without.
                end = Math.Min(end, length);
            }
            for (; first < end; first += Page)
                NativePages.Warm(_handle, first);
        };
    }

    /// <summary>Brings out any fault of the writing, without yet giving the file its name.</summary>
    public void Complete() => Change(_displayName, () =>
    {
        // Warming leaves the file longer than its content.
        if (_isWarmed)
            RandomAccess.SetLength(_handle, Length);
        _isWarmed = false;
        _pending?.Close();
    });

    /// <summary>Declares the output complete.</summary>
    public void Commit()
    {
        Complete();
        Change(_displayName, () => _pending?.Commit());
    }

    /// <summary>Deletes a file that an output has made obsolete, if there is one.</summary>
    public static void Remove(string path)
    {
        if (Posix.Identify(path).Kind == FileKind.Regular)
            Change(path, () => NamedFiles.Delete(path));
    }

    public void Dispose()
    {
        _handle.Dispose();
        _pending?.Dispose();
    }

    // These paths may be links to a regular file that the shell opened, which must be neither replaced nor rewound.
    private static int? InheritedDescriptor(string path) => path switch
    {
        "/dev/stdout" => StandardOutput,
        "/dev/stderr" => StandardError,
        _ when Path.GetDirectoryName(path) is "/dev/fd" or "/proc/self/fd"
            && int.TryParse(Path.GetFileName(path), NumberStyles.None, CultureInfo.InvariantCulture, out int number) => number,
        _ => null,
    };

    private static void Change(string displayName, Action change)
    {
        try
        {
            change();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw CannotWrite(displayName, Posix.Describe(fault), fault);
        }
    }

    private static BlendException CannotWrite(string displayName, string cause, Exception? fault = null) =>
        new($"cannot write {displayName}: {cause}", fault);
}
