using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Blend.Platform;

/// <summary>A reusable run of bytes, in which a worker formats its records without allocating.</summary>
internal sealed class TextBuffer
{
    public const int LongestNumber = 20;

    private const uint SmallestNineDigits = 100_000_000;
    private const ulong EightZeros = 0x3030_3030_3030_3030;

    // The four digits of each number below 10,000, one a byte and the first in the lowest.
    private static readonly uint[] FourDigits = ListDigits();

    // A static field would be checked for its initialisation at each use.
    private readonly uint[] _fourDigits = FourDigits;
    private byte[] _bytes = new byte[256];

    public int Length { get; private set; }

    public ReadOnlySpan<byte> Written => _bytes.AsSpan(0, Length);

    public void Clear() => Length = 0;

    /// <summary>Keeps only the first <paramref name="length"/> bytes.</summary>
    public void Truncate(int length) => Length = Math.Min(length, Length);

    /// <summary>The bytes written from <paramref name="start"/> on, to be changed before the next call.</summary>
    public Span<byte> From(int start) => _bytes.AsSpan(start, Length - start);

    /// <summary>Grows by <paramref name="count"/> bytes and returns them, to be filled before the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<byte> Extend(int count)
    {
        Span<byte> added = Room(count);
        Length += count;
        return added;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TextBuffer Append(byte value)
    {
        if (Length == _bytes.Length)
            Grow(1);
        _bytes[Length++] = value;
        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TextBuffer Append(char value) => char.IsAscii(value) ? Append((byte)value) : Append(value.ToString());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TextBuffer Append(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(Extend(bytes.Length));
        return this;
    }

    /// <summary>Appends text as UTF-8.</summary>
    public TextBuffer Append(string text)
    {
        Encoding.UTF8.GetBytes(text, Extend(Encoding.UTF8.GetByteCount(text)));
        return this;
    }

    public TextBuffer Append(int value) => Append((long)value);

    public TextBuffer Append(long value) => AppendField([], value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe TextBuffer AppendField(ReadOnlySpan<byte> label, long value)
    {
        fixed (byte* start = Room(label.Length + LongestNumber))
            Length += (int)(Put(start, label, value) - start);
        return this;
    }

    /// <summary>Writes a label and a number where there is room for <see cref="LongestNumber"/>, and returns their end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe byte* Put(byte* at, ReadOnlySpan<byte> label, long value)
    {
        label.CopyTo(new Span<byte>(at, label.Length));
        at += label.Length;
        if ((ulong)value >= SmallestNineDigits)
            return at + Format(value, default, new Span<byte>(at, LongestNumber));

        // No branch depends on the number of digits, which a predictor cannot guess. The added bit keeps one digit of 0.
        ulong digits = EightDigits((uint)value);
        int unusedBits = BitOperations.TrailingZeroCount(digits | (1UL << 56)) & ~7;
        BinaryPrimitives.WriteUInt64LittleEndian(new Span<byte>(at, 8), (digits | EightZeros) >> unusedBits);
        return at + 8 - (unusedBits >> 3);
    }

    /// <summary>Appends what C's <c>%.4f</c> would. Values from 0 to 1 take the fast way.</summary>
    public TextBuffer AppendFixed4(double value)
    {
        const int LongestDouble = 320;
        if (value is not (>= 0 and <= 1))
        {
            Length += Format(value, "F4", Room(LongestDouble));
            return this;
        }

        double scaled = value * 10_000, rounded = Math.Round(scaled);
        // The product may have been rounded onto a tie. Its exact error tells on which side the value lies.
        if (Math.Abs(scaled - rounded) == 0.5 && Math.FusedMultiplyAdd(value, 10_000, -scaled) is not 0 and double error)
            rounded = scaled + Math.CopySign(0.5, error);

        ulong digits = EightDigits((uint)rounded) | EightZeros;
        Span<byte> text = Extend(6);
        text[0] = (byte)(digits >> 24);
        text[1] = (byte)'.';
        BinaryPrimitives.WriteUInt32LittleEndian(text[2..], (uint)(digits >> 32));
        return this;
    }

    /// <summary>Appends the low <paramref name="size"/> bytes of a value, lowest first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TextBuffer AppendBinary(long value, int size = sizeof(int))
    {
        BinaryPrimitives.WriteInt64LittleEndian(Room(sizeof(long)), value);
        Length += size;
        return this;
    }

    private static uint[] ListDigits()
    {
        uint[] digits = new uint[10_000];
        for (int number = 1; number < digits.Length; number++)
            digits[number] = (digits[number / 10] >> 8) | ((uint)(number % 10) << 24);
        return digits;
    }

    // Inlined, its temporaries would be cleared on every call of the fast ways.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int Format<T>(T value, ReadOnlySpan<char> format, Span<byte> room)
        where T : IUtf8SpanFormattable => value.TryFormat(room, out int written, format, CultureInfo.InvariantCulture) ? written : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong EightDigits(uint value)
    {
        (uint high, uint low) = Math.DivRem(value, 10_000);
        ref uint first = ref MemoryMarshal.GetArrayDataReference(_fourDigits);
        return Unsafe.Add(ref first, high) | ((ulong)Unsafe.Add(ref first, low) << 32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Room(int count)
    {
        if (count > _bytes.Length - Length)
            Grow(count);
        return _bytes.AsSpan(Length, count);
    }

    private void Grow(int count)
    {
        long needed = (long)Length + count;
        if (needed > Array.MaxLength)
            throw new BlendException("the output for one batch of reads exceeds 2 GB");
        byte[] larger = GC.AllocateUninitializedArray<byte>((int)Math.Clamp(2L * _bytes.Length, needed, Array.MaxLength));
        Written.CopyTo(larger);
        _bytes = larger;
    }
}
