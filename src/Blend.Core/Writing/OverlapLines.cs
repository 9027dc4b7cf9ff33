using System.Buffers.Binary;
using System.Buffers.Text;
using System.Numerics;
using System.Runtime.CompilerServices;
using Blend.Hits;
using Blend.Platform;
using Blend.Sequences;

namespace Blend.Writing;

/// <summary>
/// Writes what <see cref="PafWriter"/> would for overlaps that are not aligned, several times faster. They are so many and so cheap to
/// find that their text is a large part of a run. What a read's lines share is formatted once. One instance serves one thread.
/// </summary>
internal sealed class OverlapLines(SequenceCatalog targets, OutputOptions options)
{
    // Nine numbers of up to eleven characters, the text between them, and what the last one's store overruns.
    private const int MostOtherBytes = 160;

    // The four digits of each number below 10,000, one a byte and the first in the lowest.
    private static readonly uint[] FourDigits = ListDigits();

    private readonly PafWriter _general = new(targets, null, options);
    private readonly TextBuffer _head = new(), _tail = new();

    public void Write(ReadOnlySpan<byte> name, int length, ReadOnlySpan<Hit> hits, int repeatLength, TextBuffer text)
    {
        if (hits.IsEmpty)
        {
            _general.Write(name, length, hits, repeatLength, text);
            return;
        }
        _head.Clear();
        _tail.Clear();
        ReadOnlySpan<byte> head = _head.Append(name).Append('\t').Append(length).Append('\t').Written;
        ReadOnlySpan<byte> tail = _tail.AppendRepeatLength(repeatLength).Append('\n').Written;
        foreach (Hit hit in hits)
        {
            ReadOnlySpan<byte> target = targets.Name(hit.Target);
            int start = text.Length;
            Span<byte> room = text.Extend(head.Length + target.Length + MostOtherBytes);
            text.Truncate(start + WriteUpToDivergence(hit, head, target, targets.Length(hit.Target), room));
            (hit.Divergence == 0 ? text.Append('0') : text.AppendFixed4(hit.Divergence)).Append(tail);
        }
    }

    private static unsafe int WriteUpToDivergence(
        Hit hit, ReadOnlySpan<byte> head, ReadOnlySpan<byte> target, int targetLength, Span<byte> room)
    {
        fixed (byte* start = room)
        fixed (uint* digits = FourDigits)
        {
            byte* at = Put(start, head);
            at = Put(Put(at, hit.QueryStart, digits), "\t"u8);
            at = Put(Put(at, hit.QueryEnd, digits), "\t+\t"u8);
            at[-2] += (byte)(('-' - '+') * (hit.IsReverse ? 1 : 0));
            at = Put(Put(at, target), "\t"u8);
            at = Put(Put(at, targetLength, digits), "\t"u8);
            at = Put(Put(at, hit.TargetStart, digits), "\t"u8);
            at = Put(Put(at, hit.TargetEnd, digits), "\t"u8);
            at = Put(Put(at, hit.Matches, digits), "\t"u8);
            at = Put(Put(at, hit.Columns, digits), "\t0\ttp:A:S\tcm:i:"u8);
            at = Put(Put(at, hit.AnchorCount, digits), "\ts1:i:"u8);
            at = Put(Put(at, hit.ChainScore, digits), "\tdv:f:"u8);
            return (int)(at - start);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe byte* Put(byte* at, ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(new Span<byte>(at, bytes.Length));
        return at + bytes.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe byte* Put(byte* at, int number, uint* fourDigits)
    {
        if ((uint)number >= 100_000_000)
            return PutLong(at, number);
        (uint high, uint low) = Math.DivRem((uint)number, 10_000);
        ulong digits = fourDigits[high] | ((ulong)fourDigits[low] << 32);
        // The added bit keeps one digit of 0.
        int unusedBits = BitOperations.TrailingZeroCount(digits | (1ul << 56)) & ~7;
        BinaryPrimitives.WriteUInt64LittleEndian(new Span<byte>(at, 8), (digits | 0x3030_3030_3030_3030) >> unusedBits);
        return at + 8 - (unusedBits >> 3);
    }

    private static unsafe byte* PutLong(byte* at, int number)
    {
        _ = Utf8Formatter.TryFormat(number, new Span<byte>(at, "-2147483648".Length), out int written);
        return at + written;
    }

    private static uint[] ListDigits()
    {
        uint[] digits = new uint[10_000];
        for (int number = 1; number < digits.Length; number++)
            digits[number] = (digits[number / 10] >> 8) | ((uint)(number % 10) << 24);
        return digits;
    }
}
