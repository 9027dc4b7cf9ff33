using System.Buffers.Binary;
using Blend.Platform;

namespace Blend.Signal.Formats;

/// <summary>
/// Faults in signal files. Parsers throw the bare cause, and the reader and the decoder add the file and the read to it.
/// </summary>
internal sealed class Damage(string cause, Exception? inner = null) : Exception(cause, inner)
{
    public static Damage Truncated() => new("the file is truncated");

    public static Damage TooLong() => new("the read takes more than 1 GiB");

    public static Damage WrongSampleCount() => new("the signal does not have the stated number of samples");

    public static BlendException Locate(Exception fault, string path, long number) =>
        new($"{path}: {(number > 0 ? $"read {number}: " : "")}{(fault is Damage ? fault.Message : Posix.Describe(fault))}", fault);
}

/// <summary>Takes little-endian fields off the front of a record, and never reads past its end.</summary>
internal ref struct FieldCursor(ReadOnlySpan<byte> bytes)
{
    public ReadOnlySpan<byte> Rest { get; private set; } = bytes;

    public ReadOnlySpan<byte> Take(ulong length)
    {
        if (length > (ulong)Rest.Length)
            throw new Damage("a field runs past the end of the record");
        ReadOnlySpan<byte> field = Rest[..(int)length];
        Rest = Rest[(int)length..];
        return field;
    }

    public byte Byte() => Take(1)[0];

    public ushort UInt16() => BinaryPrimitives.ReadUInt16LittleEndian(Take(2));

    public uint UInt32() => BinaryPrimitives.ReadUInt32LittleEndian(Take(4));

    public ulong UInt64() => BinaryPrimitives.ReadUInt64LittleEndian(Take(8));

    public double Double() => BinaryPrimitives.ReadDoubleLittleEndian(Take(8));
}
