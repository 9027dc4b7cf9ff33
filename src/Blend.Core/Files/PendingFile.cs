using System.Runtime.InteropServices;
using Blend.Platform;
using Microsoft.Win32.SafeHandles;

namespace Blend.Files;

/// <summary>A file that takes its name only when complete, so that a failed run leaves nothing like a result.</summary>
internal sealed class PendingFile : IDisposable
{
    private const int MostLinks = 40;

    private readonly string _target, _temporary;
    private readonly PosixSignalRegistration[] _signals;

    // Makes a signal wait for the end of a commit, which would otherwise leave half a copy.
    private readonly Lock _committing = new();

    public PendingFile(string path)
    {
        _target = FollowLinks(path);
        // Not derived from the target's name, which may already be as long as a name can be.
        _temporary = $"{TemporaryPrefix}-{Path.GetRandomFileName()}.tmp";
        // The handlers do not cancel the signal, which goes on to end the process.
        _signals = Array.ConvertAll(
            [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT],
            signal => PosixSignalRegistration.Create(signal, _ => DeleteTemporary()));
        try
        {
            Handle = NamedFiles.Create(_temporary);
            CopyPermissions();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public SafeFileHandle Handle { get; }

    /// <summary>How the path of a hidden file beside the target starts.</summary>
    public string TemporaryPrefix => Path.Join(Path.GetDirectoryName(_target), ".blend");

    /// <summary>Ends the writing, if that has not been done.</summary>
    public void Close()
    {
        if (!Handle.IsClosed)
            Close(Handle);
    }

    public void Commit()
    {
        Close();
        lock (_committing)
        {
            // An empty file was most likely made for this output by a caller that holds it open. Neither that caller nor the other
            // names of a file would see one that replaced it.
            if (IsTargetEmpty() || Posix.HasHardLinks(_target))
                CopyIntoTarget();
            else
                NamedFiles.Move(_temporary, _target);
        }
    }

    public void Dispose()
    {
        Handle?.Dispose();
        DeleteTemporary();
        foreach (PosixSignalRegistration signal in _signals)
            signal.Dispose();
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
            FileBytes.ReadExactly(from, bytes, start);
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

    private void DeleteTemporary()
    {
        try
        {
            lock (_committing)
                NamedFiles.Delete(_temporary);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // The fault that ended the run is the one to report.
        }
    }
}
