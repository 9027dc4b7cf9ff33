using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Blend.Platform;

/// <summary>CRC-32C (Castagnoli), which processors have an instruction for. Saved indexes hold these values.</summary>
internal static class Checksum
{
    // The instruction takes three cycles, but a new one can start in each, so three lanes of so many words are summed side by side.
    private const int LaneWords = 64;

    // For each byte of a state and each value of it: what it becomes over a lane of zeros.
    private static readonly uint[] AfterLane = TabulateLane();

    /// <summary>The checksum of some earlier bytes, whose own is <paramref name="before"/>, followed by these.</summary>
    public static uint Of(ReadOnlySpan<byte> bytes, uint before = 0)
    {
        uint state = ~before;
        ReadOnlySpan<ulong> words = MemoryMarshal.Cast<byte, ulong>(bytes);
        for (; words.Length >= 3 * LaneWords; words = words[(3 * LaneWords)..])
            state = OfThreeLanes(ref MemoryMarshal.GetReference(words), state);
        foreach (ulong word in words)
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

    // A CRC is linear: the state after two lanes is the first one's carried over zeros, xor the second one's from a state of zero.
    private static uint OfThreeLanes(ref ulong words, uint first)
    {
        uint second = 0, third = 0;
        for (nuint i = 0; i < LaneWords; i++)
        {
            first = BitOperations.Crc32C(first, Unsafe.Add(ref words, i));
            second = BitOperations.Crc32C(second, Unsafe.Add(ref words, i + LaneWords));
            third = BitOperations.Crc32C(third, Unsafe.Add(ref words, i + (2 * LaneWords)));
        }
        return CarryOverLane(CarryOverLane(first) ^ second) ^ third;
    }

    private static uint CarryOverLane(uint state) => AfterLane[(byte)state] ^ AfterLane[256 + (byte)(state >> 8)]
        ^ AfterLane[512 + (byte)(state >> 16)] ^ AfterLane[768 + (state >> 24)];

    private static uint[] TabulateLane()
    {
        uint[] table = new uint[4 * 256];
        for (int entry = 0; entry < table.Length; entry++)
        {
            table[entry] = (uint)(entry % 256) << (8 * (entry / 256));
            for (int word = 0; word < LaneWords; word++)
                table[entry] = BitOperations.Crc32C(table[entry], 0ul);
        }
        return table;
    }
}
