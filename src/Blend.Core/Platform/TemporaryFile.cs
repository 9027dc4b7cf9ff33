using System.Runtime.CompilerServices;
using Microsoft.Win32.SafeHandles;

namespace Blend.Platform;

/// <summary>
/// A file that is written once and then read. It loses its name as it is made, so not even a killed run leaves it behind.
/// </summary>
internal sealed class TemporaryFile : IDisposable
{
    private readonly string _prefix, _movedBy;
    private readonly SafeFileHandle _handle;
    private readonly byte[] _pending = GC.AllocateUninitializedArray<byte>(64 << 10);
    private int _pendingCount;
    private long _written;

    /// <param name="prefix">How its path starts, or null for the system's folder.</param>
    /// <param name="movedBy">The option that chooses its place.</param>
    public TemporaryFile(string? prefix, string movedBy = "--split-prefix")
    {
        (_prefix, _movedBy) = (prefix ?? Path.Join(Path.GetTempPath(), "blend"), movedBy);
        string path = $"{_prefix}.{Path.GetRandomFileName()}";
        try
        {
            _handle = NamedFiles.Create(path);
            NamedFiles.Delete(path);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw Failure(Posix.Describe(fault));
        }
    }

    public long Length => _written + _pendingCount;

    public void Append(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length > _pending.Length - _pendingCount)
            Flush();
        if (bytes.TryCopyTo(_pending.AsSpan(_pendingCount)))
            _pendingCount += bytes.Length;
        else
            Write(bytes);
    }

    /// <summary>
    /// Ends the writing. The buffer stays valid when this object is disposed of, and may be longer than what was appended.
    /// </summary>
    public NativeBuffer<T> Map<T>()
        where T : unmanaged
    {
        Append(new byte[NativePages.Padding + Unsafe.SizeOf<T>()]);
        Flush();
        return NativeBuffer<T>.Map(_handle, _written / Unsafe.SizeOf<T>()) ?? throw Failure("it cannot be mapped into memory");
    }

    public void Flush()
    {
        Write(_pending.AsSpan(0, _pendingCount));
        _pendingCount = 0;
    }

    /// <summary>Reads bytes that have been flushed. Thread-safe.</summary>
    public void Read(long offset, Span<byte> bytes)
    {
        try
        {
            _handle.ReadExactly(bytes, offset);
        }
        catch (IOException fault)
        {
            throw Failure(Posix.Describe(fault));
        }
    }

    public BlendException Failure(string cause) =>
        new($"cannot use a temporary file {_prefix}.*: {cause}; choose another place with {_movedBy}");

    public void Dispose() => _handle.Dispose();

    private void Write(ReadOnlySpan<byte> bytes)
    {
        if (Posix.WriteAll((int)_handle.DangerousGetHandle(), bytes) is not 0 and int error)
            throw Failure(Posix.Describe(error));
        _written += bytes.Length;
    }
}
