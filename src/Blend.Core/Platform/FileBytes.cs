using Microsoft.Win32.SafeHandles;

namespace Blend.Platform;

internal static class FileBytes
{
    /// <summary>Reads bytes that a file is known to hold. Thread-safe.</summary>
    /// <exception cref="IOException">It no longer does, or cannot be read.</exception>
    public static void ReadExactly(SafeFileHandle file, Span<byte> bytes, long offset)
    {
        for (int count; !bytes.IsEmpty; offset += count, bytes = bytes[count..])
            count = RandomAccess.Read(file, bytes, offset) is > 0 and int read ? read : throw new IOException("it has become shorter");
    }
}
