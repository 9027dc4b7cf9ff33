using System.Numerics;
using System.Runtime.InteropServices;

namespace Blend.Platform;

/// <summary>CRC-32C (Castagnoli), which processors have an instruction for. Saved indexes hold these values.</summary>
internal static class Checksum
{
    /// <summary>The checksum of some earlier bytes, whose own is <paramref name="before"/>, followed by these.</summary>
    public static uint Of(ReadOnlySpan<byte> bytes, uint before = 0)
    {
        uint state = ~before;
        foreach (ulong word in MemoryMarshal.Cast<byte, ulong>(bytes))
            state = BitOperations.Crc32C(state, word);
        foreach (byte last in bytes[(bytes.Length & ~7)..])
            state = BitOperations.Crc32C(state, last);
        return ~state;
    }

    public static uint Of<T>(NativeBuffer<T> buffer, long start, long end, uint before = 0)
        where T : unmanaged
    {
        const int Step = 1 << 24;
        for (; start < end; start += Step)
            before = Of(MemoryMarshal.AsBytes(buffer.Slice(start, (int)Math.Min(Step, end - start))), before);
        return before;
    }
}
