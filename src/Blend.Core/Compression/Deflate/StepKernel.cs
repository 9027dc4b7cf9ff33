using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Blend.Compression.Deflate;

/// <summary>
/// The inflater's inner loop. It takes whole steps while both buffers have room to spare, and stops before anything unusual,
/// damage included, which is left to <see cref="Inflater"/>.
/// </summary>
internal static unsafe class StepKernel
{
    public const int DistanceBits = 10;

    /// <summary>Matches are copied this many symbols at a time, and so run over their end.</summary>
    public const int CopyWidth = 16;

    private const int OutputSlack = 2 + DeflateFormat.LongestMatch + CopyWidth;

    // A literal takes at most 11 bits, and the shortest match 11 + 23 for three symbols. So a limit on the output bounds the input.
    private const int MostBitsPerSymbol = 12;

    /// <summary>Advances <paramref name="position"/>, in bits, and <paramref name="length"/>.</summary>
    public static void Run<T>(
        Step[] steps, CodeEntry[] distances, ReadOnlySpan<byte> input, ref long position, Span<T> output, ref int length)
        where T : unmanaged
    {
        long safeBits = (8L * (input.Length - sizeof(ulong))) - position;
        long room = Math.Min(output.Length - OutputSlack - length, safeBits / MostBitsPerSymbol);
        if (room <= 0)
            return;
        fixed (Step* stepTable = steps)
        fixed (CodeEntry* distanceTable = distances)
        fixed (byte* source = input)
        fixed (T* start = output)
            length = (int)(Loop(stepTable, distanceTable, source, start, start + length, start + length + room, ref position) - start);
    }

    // It makes no call, which keeps its state in registers.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static T* Loop<T>(Step* steps, CodeEntry* distances, byte* input, T* start, T* next, T* limit, ref long reached)
        where T : unmanaged
    {
        const ulong StepMask = (1 << StepTable.Bits) - 1, DistanceMask = (1 << DistanceBits) - 1;
        long position = reached;
        // Each turn finds its step in the bits that the one before left over, so that the look-up need not wait for the load.
        ulong left = Peek(input, position);
        while (next < limit)
        {
            Step* step = steps + (left & StepMask);
            uint counts = step->BitCounts;
            ulong bits = Peek(input, position);
            left = bits >> (int)counts;
            PutTwo(next, step->Literals);
            T* to = next + step->LiteralCount;
            nint distance = step->LeastDistance + (nint)CodeEntry.ExtraBitsIn(bits, counts), length = step->MatchLength;
            if ((nuint)distance >= CopyWidth && length <= CopyWidth && to - distance >= start)
            {
                Copy(to - distance, to);
                position += (byte)counts;
                next = to + length;
                continue;
            }

            // The match is long or near, or its distance takes a look-up of its own.
            CodeEntry entry = distance == 0 ? distances[left & DistanceMask] : default;
            distance += entry.NumberIn(left);
            if (length == 0 || distance == 0 || to - distance < start)
                break;
            left = entry.Consume(left);
            position += (byte)counts + entry.BitCount;
            next = to + length;
            Repeat(to, next, distance);
        }
        reached = position;
        return next;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Peek(byte* input, long position) => Unsafe.ReadUnaligned<ulong>(input + (position >> 3)) >> (int)(position & 7);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PutTwo<T>(T* to, uint literals)
        where T : unmanaged
    {
        if (sizeof(T) == 1)
            Unsafe.WriteUnaligned(to, (ushort)literals);
        else
            Unsafe.WriteUnaligned(to, (literals | (literals << 8)) & 0x00FF_00FF);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Repeat<T>(T* to, T* end, nint distance)
        where T : unmanaged
    {
        T* from = to - distance;
        // Where a match overlaps itself, each copy doubles the stretch of its pattern that can be copied next.
        while (distance < CopyWidth)
        {
            Copy(from, to);
            to += distance;
            distance *= 2;
            if (to >= end)
                return;
        }
        do
        {
            Copy(from, to);
            from += CopyWidth;
        }
        while ((to += CopyWidth) < end);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Copy<T>(T* from, T* to)
        where T : unmanaged
    {
        if (sizeof(T) == 1)
            Vector128.Load((byte*)from).Store((byte*)to);
        else
            Vector256.Load((byte*)from).Store((byte*)to);
    }
}
