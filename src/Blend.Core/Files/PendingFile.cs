using Blend.Platform;
using Microsoft.Win32.SafeHandles;

namespace Blend.Files;

/// <summary>A file that takes its name only when complete, so that a failed run leaves nothing like a result.</summary>
/// <remarks>Where the folder takes no new file, the old one is written in place, and a failed run leaves it empty.</remarks>
internal sealed class PendingFile : IDisposable
{
    private const int MostLinks = 40;

    private readonly string _target, _temporary;
    private readonly FatalSignals _signals;

    // Makes a signal wait for the end of a write or a commit, which would otherwise leave half a file.
    private readonly Lock _changing = new();
    private bool _isCommitted, _isAbandoned;

    public PendingFile(string path)
    {
        _target = FollowLinks(path);
        // Not derived from the target's name, which may already be as long as a name can be.
        _temporary = $"{TemporaryPrefix}-{Path.GetRandomFileName()}.tmp";
        _signals = new FatalSignals(Abandon);
        try
        {
            IsInPlace = Posix.WriteError(_target) == 0 && Posix.WriteError(Path.GetDirectoryName(_target)!) != 0;
            Handle = IsInPlace ? NamedFiles.OpenToWrite(_target) : NamedFiles.Create(_temporary);
            if (IsInPlace)
                RandomAccess.SetLength(Handle, 0);
            else
                CopyPermissions();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public SafeFileHandle Handle { get; }

    public bool IsInPlace { get; }

    public string DraftPath => IsInPlace ? _target : _temporary;

    /// <summary>How the path of a hidden file beside the target starts.</summary>
    public string TemporaryPrefix => Path.Join(Path.GetDirectoryName(_target), ".blend");

    /// <summary>Returns 0 or an error number.</summary>
    public int Write(ReadOnlySpan<byte> bytes)
    {
        lock (_changing)
            return IsInPlace && _isAbandoned ? 0 : Posix.WriteAll((int)Handle.DangerousGetHandle(), bytes);
    }

    /// <summary>Ends the writing, if that has not been done.</summary>
    public void Close()
    {
        if (!Handle.IsClosed)
            Close(Handle);
    }

    public void Commit()
    {
        Close();
        lock (_changing)
        {
            if (_isAbandoned)
                throw new IOException("a signal has ended the run");
            // An empty file was most likely made for this output by a caller that holds it open. Neither that caller nor the other
            // names of a file would see one that replaced it.
            if (!IsInPlace && (IsTargetEmpty() || Posix.HasHardLinks(_target) || !TryReplaceTarget()))
                CopyIntoTarget();
            _isCommitted = true;
        }
    }

    public void Dispose()
    {
        Handle?.Dispose();
        Abandon();
        _signals.Dispose();
    }

    /// <summary>The file that a write to the path would reach. It need not exist yet.</summary>
    private static string FollowLinks(string path)
    {
        for (int links = 0; links < MostLinks; links++)
        {
            string directory = Posix.Resolve(Path.GetDirectoryName(path) is { Length: > 0 } parent ? parent : ".")
                ?? throw new DirectoryNotFoundException();
            path = Path.Join(directory, Path.GetFileName(path));
            if (NamedFiles.LinkTarget(path) is not { } target)
                return path;
            path = Path.Combine(directory, target);
        }
        throw new IOException("too many levels of symbolic links");
    }

    private static void Close(SafeFileHandle file)
    {
        if (Posix.CloseError((int)file.DangerousGetHandle()) is not 0 and int error)
            throw new IOException(null, error);
        file.Dispose();
    }

    private static void Copy(SafeFileHandle from, SafeFileHandle to, long start, long end)
    {
        byte[] buffer = new byte[1 << 20];
        for (; start < end; start += buffer.Length)
        {
            Span<byte> bytes = buffer.AsSpan(0, (int)Math.Min(buffer.Length, end - start));
            from.ReadExactly(bytes, start);
            RandomAccess.Write(to, bytes, start);
        }
    }

    private SafeFileHandle? OpenOld() =>
        Posix.ReadError(_target) == 0 ? NamedFiles.OpenToRead(_target)
        : Posix.WriteError(_target) == 0 ? NamedFiles.OpenToWrite(_target)
        : null;

    private bool IsTargetEmpty()
    {
        using SafeFileHandle? old = OpenOld();
        return old is not null && RandomAccess.GetLength(old) == 0;
    }

    // A file may be writable and yet not replaceable: a bind mount, or another user's in a sticky folder.
    private bool TryReplaceTarget()
    {
        try
        {
            NamedFiles.Move(_temporary, _target);
            return true;
        }
        catch (IOException) when (Posix.WriteError(_target) == 0)
        {
            return false;
        }
    }

    private void CopyIntoTarget()
    {
        using SafeFileHandle from = NamedFiles.OpenToRead(_temporary);
        using SafeFileHandle to = NamedFiles.OpenToWrite(_target);
        long length = RandomAccess.GetLength(from), oldLength = RandomAccess.GetLength(to);
        try
        {
            // The part that needs new room goes first, so that a full disk leaves the older content whole.
            Copy(from, to, oldLength, length);
        }
        catch (IOException)
        {
            RandomAccess.SetLength(to, oldLength);
            throw;
        }
        Copy(from, to, 0, Math.Min(oldLength, length));
        RandomAccess.SetLength(to, length);
        Close(to);
    }

    private void CopyPermissions()
    {
        try
        {
            using SafeFileHandle? old = OpenOld();
            if (!OperatingSystem.IsWindows() && old is not null)
                File.SetUnixFileMode(Handle, File.GetUnixFileMode(old));
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // Some file systems have no permissions to set.
        }
    }

    private void Abandon()
    {
        try
        {
            lock (_changing)
            {
                _isAbandoned = true;
                if (IsInPlace && !_isCommitted)
                {
                    using SafeFileHandle partial = NamedFiles.OpenToWrite(_target);
                    RandomAccess.SetLength(partial, 0);
                }
                NamedFiles.Delete(_temporary);
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // The fault that ended the run is the one to report.
        }
    }
}
