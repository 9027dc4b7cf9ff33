using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Blend.Signal.Formats;

/// <summary>
/// StreamVByte: keys that give each value's length, then the values' bytes. Signal is stored
/// as the zigzag codes of the differences between samples, nearly all of which take one byte or two.
/// </summary>
internal static class StreamVByte
{
    private const int Lanes = 8;

    // For each set of lanes that take two bytes, the shuffle that spreads eight values over 16-bit lanes.
    private static readonly Vector128<byte>[] Spread16 = MakeSpreads(lane => lane);

    // The same with the lanes' bits in the order that folding two key bytes into one leaves them.
    private static readonly Vector128<byte>[] Spread32 = MakeSpreads(lane => (lane % 4 * 2) + (lane / 4));

    /// <summary>Two key bits a sample, for one to four bytes: BLOW5's svb-zd and FAST5's VBZ.</summary>
    public static void DecodeDeltas32(ReadOnlySpan<byte> bytes, Span<short> samples)
    {
        ReadOnlySpan<byte> keys = Split(bytes, (samples.Length + 3) / 4, out ReadOnlySpan<byte> data);
        ReadOnlySpan<ushort> keyPairs = MemoryMarshal.Cast<byte, ushort>(keys);
        ref Vector128<byte> spreads = ref MemoryMarshal.GetArrayDataReference(Spread32);
        int i = 0, at = 0;
        while (i < samples.Length)
        {
            for (; i <= samples.Length - Lanes && at <= data.Length - Vector128<byte>.Count; i += Lanes)
            {
                uint pair = keyPairs[i >> 3];
                if ((pair & 0xAAAA) != 0)
                    break;
                Spread(data, at, Unsafe.Add(ref spreads, (byte)(pair | (pair >> 7))), samples, i);
                at += Lanes + BitOperations.PopCount(pair);
            }
            for (int end = Math.Min(i + Lanes, samples.Length); i < end; i++)
                samples[i] = Differences.Unzigzag(Value(data, ref at, Length32(keys, i)));
        }
        Finish(data, at, samples);
    }

    /// <summary>One key bit a sample, for one byte or two: POD5's VBZ.</summary>
    public static void DecodeDeltas16(ReadOnlySpan<byte> bytes, Span<short> samples)
    {
        ReadOnlySpan<byte> keys = Split(bytes, (samples.Length + 7) / 8, out ReadOnlySpan<byte> data);
        ref Vector128<byte> spreads = ref MemoryMarshal.GetArrayDataReference(Spread16);
        int i = 0, at = 0;
        for (; i <= samples.Length - Lanes && at <= data.Length - Vector128<byte>.Count; i += Lanes)
        {
            byte key = keys[i >> 3];
            Spread(data, at, Unsafe.Add(ref spreads, key), samples, i);
            at += Lanes + BitOperations.PopCount(key);
        }
        for (; i < samples.Length; i++)
            samples[i] = Differences.Unzigzag(Value(data, ref at, 1 + ((keys[i >> 3] >> (i & 7)) & 1)));
        Finish(data, at, samples);
    }

    /// <summary>Plain 32-bit values, with two key bits each.</summary>
    public static void Decode(ReadOnlySpan<byte> bytes, Span<uint> values)
    {
        ReadOnlySpan<byte> keys = Split(bytes, (values.Length + 3) / 4, out ReadOnlySpan<byte> data);
        int at = 0;
        for (int i = 0; i < values.Length; i++)
            values[i] = Value(data, ref at, Length32(keys, i));
        if (at != data.Length)
            throw Damage.WrongSampleCount();
    }

    private static ReadOnlySpan<byte> Split(ReadOnlySpan<byte> bytes, int keyLength, out ReadOnlySpan<byte> data)
    {
        data = keyLength <= bytes.Length ? bytes[keyLength..] : throw Damage.WrongSampleCount();
        return bytes[..keyLength];
    }

    private static void Finish(ReadOnlySpan<byte> data, int used, Span<short> differences)
    {
        if (used != data.Length)
            throw Damage.WrongSampleCount();
        Differences.Sum(differences);
    }

    private static int Length32(ReadOnlySpan<byte> keys, int i) => 1 + ((keys[i >> 2] >> ((i & 3) * 2)) & 3);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Value(ReadOnlySpan<byte> data, ref int at, int length)
    {
        if (length > data.Length - at)
            throw Damage.WrongSampleCount();
        uint value = 0;
        for (int b = 0; b < length; b++)
            value |= (uint)data[at++] << (8 * b);
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Spread(ReadOnlySpan<byte> data, int at, Vector128<byte> spread, Span<short> samples, int i)
    {
        Vector128<byte> bytes = Vector128.LoadUnsafe(ref MemoryMarshal.GetReference(data), (nuint)at);
        Differences.Unzigzag(Vector128.Shuffle(bytes, spread).AsInt16()).StoreUnsafe(ref MemoryMarshal.GetReference(samples), (nuint)i);
    }

    private static Vector128<byte>[] MakeSpreads(Func<int, int> bitOfLane)
    {
        const byte Zero = 0x80;
        var spreads = new Vector128<byte>[256];
        Span<byte> indices = stackalloc byte[Vector128<byte>.Count];
        for (int key = 0; key < spreads.Length; key++)
        {
            byte next = 0;
            for (int lane = 0; lane < Lanes; lane++)
            {
                indices[2 * lane] = next++;
                indices[(2 * lane) + 1] = ((key >> bitOfLane(lane)) & 1) != 0 ? next++ : Zero;
            }
            spreads[key] = Vector128.Create<byte>(indices);
        }
        return spreads;
    }
}
