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

    public PendingFile(string path)
    {
        _target = FollowLinks(path);
        // Not derived from the target's name, which may already be as long as a name can be.
        _temporary = Path.Join(Path.GetDirectoryName(_target), $".blend-{Path.GetRandomFileName()}.tmp");
        // The handlers do not cancel the signal, which goes on to end the process.
        _signals = Array.ConvertAll(
            [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT],
            signal => PosixSignalRegistration.Create(signal, _ => DeleteTemporary()));
        try
        {
            Handle = File.OpenHandle(_temporary, FileMode.CreateNew, FileAccess.Write);
            CopyPermissions();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public SafeFileHandle Handle { get; }

    public void Commit()
    {
        if (Posix.CloseError((int)Handle.DangerousGetHandle()) is not 0 and int error)
            throw new IOException(null, error);
        Handle.Dispose();
        File.Move(_temporary, _target, overwrite: true);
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
            if (new FileInfo(path).LinkTarget is not { } target)
                return path;
            path = Path.Combine(directory, target);
        }
        throw new IOException("too many levels of symbolic links");
    }

    private void CopyPermissions()
    {
        try
        {
            if (!OperatingSystem.IsWindows() && File.Exists(_target))
                File.SetUnixFileMode(Handle, File.GetUnixFileMode(_target));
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
            File.Delete(_temporary);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // The fault that ended the run is the one to report.
        }
    }
}
