using System.Buffers;
using System.Runtime.InteropServices;
using System.Runtime.InteropServices.Marshalling;
using System.Text;
using System.Text.Unicode;

namespace Blend.Platform;

/// <summary>
/// Arguments and file names, which to the system are bytes in any encoding. .NET would replace those that are not UTF-8. Here each
/// becomes an unpaired surrogate, which no real text holds, and so can be turned back.
/// </summary>
[CustomMarshaller(typeof(string), MarshalMode.ManagedToUnmanagedIn, typeof(SystemText))]
internal static class SystemText
{
    private const int FirstEscape = 0xDC00;

    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        char[] text = new char[bytes.Length];
        for (int length = 0; ; bytes = bytes[1..])
        {
            OperationStatus status =
                Utf8.ToUtf16(bytes, text.AsSpan(length), out int read, out int written, replaceInvalidSequences: false);
            length += written;
            if (status == OperationStatus.Done)
                return new string(text, 0, length);
            bytes = bytes[read..];
            text[length++] = (char)(FirstEscape + bytes[0]);
        }
    }

    public static ReadOnlySpan<byte> Encode(ReadOnlySpan<char> text)
    {
        byte[] bytes = new byte[Encoding.UTF8.GetByteCount(text)];
        for (int length = 0; ; text = text[1..])
        {
            OperationStatus status =
                Utf8.FromUtf16(text, bytes.AsSpan(length), out int read, out int written, replaceInvalidSequences: false);
            length += written;
            if (status == OperationStatus.Done)
                return bytes.AsSpan(0, length);
            text = text[read..];
            bytes[length++] = (byte)text[0];
        }
    }

    /// <summary>With <see cref="Free"/>, this passes a path to the C library.</summary>
    public static nint ConvertToUnmanaged(string path)
    {
        byte[] bytes = [.. Encode(path), 0];
        nint copy = Marshal.AllocHGlobal(bytes.Length);
        Marshal.Copy(bytes, 0, copy, bytes.Length);
        return copy;
    }

    public static void Free(nint path) => Marshal.FreeHGlobal(path);
}
