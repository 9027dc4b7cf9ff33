using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Blend.Compression;

/// <summary>Inflates a whole zlib stream (RFC 1950 and 1951) from one buffer to another.</summary>
/// <remarks>
/// Most of the time that a zlib read takes is spent here. ZLibStream cannot be reused, so it would allocate for every read,
/// and it takes a truncated stream for a whole one.
/// </remarks>
internal sealed class ZlibInflater
{
    // Room that the output needs beyond its length, so that the inner loop checks its bounds once a turn.
    private const int Slack = 320;

    private const int LiteralBits = 11, DistanceBits = 9, LengthCodeBits = 7;
    private const int LiteralSymbols = 288, DistanceSymbols = 32, EndOfBlock = 1, ShortestMatch = 3;
    private const ulong LiteralMask = (1 << LiteralBits) - 1, DistanceMask = (1 << DistanceBits) - 1;

    private static readonly CodeEntry[] LiteralMeanings =
    [
        .. Enumerable.Range(0, 256).Select(CodeEntry.Literal), CodeEntry.Number(EndOfBlock, 0),
        .. Ranges(28, ShortestMatch, 4), CodeEntry.Number(258, 0), default, default,
    ];

    private readonly HuffmanCode _literals = new(LiteralBits, LiteralMeanings);
    private readonly HuffmanCode _distances = new(DistanceBits, [.. Ranges(30, 1, 2), default, default]);
    private readonly HuffmanCode _lengths = new(LengthCodeBits, LiteralMeanings);
    private long _bitPosition;

    private static ReadOnlySpan<byte> LengthOrder => [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

    public static InvalidDataException Corrupt() => new("the zlib data is corrupt");

    /// <summary>Returns false if the output does not fit.</summary>
    public bool TryInflate(ReadOnlySpan<byte> input, Span<byte> output, out int length)
    {
        const int Deflate = 8, HasDictionary = 0x20, Stored = 0, FixedCodes = 1, OwnCodes = 2;
        if (input.Length < sizeof(ulong) || (input[0] & 0x8F) != Deflate || (input[1] & HasDictionary) != 0)
            throw Corrupt();
        if (BinaryPrimitives.ReadUInt16BigEndian(input) % 31 != 0)
            throw Corrupt();

        (_bitPosition, length) = (16, 0);
        for (bool last = false; !last;)
        {
            last = Take(input, 1) == 1;
            int kind = Take(input, 2);
            if (kind == FixedCodes)
                UseFixedCodes();
            else if (kind == OwnCodes)
                ReadCodes(input);
            else if (kind != Stored)
                throw Corrupt();
            if (!(kind == Stored ? TryCopyStored(input, output, ref length) : TryDecodeBlock(input, output, ref length)))
                return false;
        }
        if (BinaryPrimitives.ReadUInt32BigEndian(TakeBytes(input, sizeof(uint))) != Adler32.Of(output[..length]))
            throw Corrupt();
        return true;
    }

    // After the first two groups of symbols, each group has one more extra bit than the one before.
    private static IEnumerable<CodeEntry> Ranges(int count, int least, int groupSize)
    {
        for (int i = 0; i < count; i++)
        {
            int extraBits = Math.Max(0, (i / groupSize) - 1);
            yield return CodeEntry.Number(least, extraBits);
            least += 1 << extraBits;
        }
    }

    /// <summary>At least 57 bits from a position on. Near the end, which is 8 bytes after <paramref name="lastWord"/>, fewer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Peek(ref byte input, long lastWord, long position)
    {
        long word = position >> 3;
        if (word > lastWord)
            word = lastWord;
        return Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref input, (nint)word)) >> (int)(position - (8 * word));
    }

    private ulong Peek(ReadOnlySpan<byte> input) => _bitPosition >> 3 < input.Length
        ? Peek(ref MemoryMarshal.GetReference(input), input.Length - sizeof(ulong), _bitPosition)
        : throw Corrupt();

    private int Take(ReadOnlySpan<byte> input, int count)
    {
        int value = (int)Peek(input) & ((1 << count) - 1);
        _bitPosition += count;
        return value;
    }

    private ReadOnlySpan<byte> TakeBytes(ReadOnlySpan<byte> input, int count)
    {
        long start = (_bitPosition + 7) / 8;
        _bitPosition = (start + count) * 8;
        return start + count <= input.Length ? input.Slice((int)start, count) : throw Corrupt();
    }

    private bool TryCopyStored(ReadOnlySpan<byte> input, Span<byte> output, ref int length)
    {
        ReadOnlySpan<byte> header = TakeBytes(input, 2 * sizeof(ushort));
        ushort count = BinaryPrimitives.ReadUInt16LittleEndian(header);
        if ((ushort)~count != BinaryPrimitives.ReadUInt16LittleEndian(header[sizeof(ushort)..]))
            throw Corrupt();
        bool fits = TakeBytes(input, count).TryCopyTo(output[length..]);
        length += count;
        return fits;
    }

    private void UseFixedCodes()
    {
        Span<byte> lengths = stackalloc byte[LiteralSymbols];
        lengths.Fill(8);
        lengths[144..256].Fill(9);
        lengths[256..280].Fill(7);
        _literals.Build(lengths);
        lengths.Fill(5);
        _distances.Build(lengths[..DistanceSymbols]);
    }

    private void ReadCodes(ReadOnlySpan<byte> input)
    {
        int literals = 257 + Take(input, 5), distances = 1 + Take(input, 5), listed = 4 + Take(input, 4);
        Span<byte> lengths = stackalloc byte[LiteralSymbols + DistanceSymbols];
        foreach (byte symbol in LengthOrder[..listed])
            lengths[symbol] = (byte)Take(input, 3);
        _lengths.Build(lengths[..LengthOrder.Length]);

        for (int i = 0; i < literals + distances;)
        {
            CodeEntry entry = _lengths.Table[(int)Peek(input) & ((1 << LengthCodeBits) - 1)];
            _bitPosition += entry.IsLong ? throw Corrupt() : entry.BitCount;
            (int length, int repeats) = entry.Value switch
            {
                <= HuffmanCode.MaxLength => (entry.Value, 1),
                16 => (i > 0 ? lengths[i - 1] : throw Corrupt(), 3 + Take(input, 2)),
                17 => (0, 3 + Take(input, 3)),
                _ => (0, 11 + Take(input, 7)),
            };
            if (i + repeats > literals + distances)
                throw Corrupt();
            lengths.Slice(i, repeats).Fill((byte)length);
            i += repeats;
        }
        _literals.Build(lengths[..literals]);
        _distances.Build(lengths.Slice(literals, distances));
    }

    // The loop makes no call, which keeps its state in registers.
    private unsafe bool TryDecodeBlock(ReadOnlySpan<byte> input, Span<byte> output, ref int length)
    {
        fixed (CodeEntry* literals = _literals.Table, distances = _distances.Table)
        fixed (byte* start = output)
        {
            ref byte source = ref MemoryMarshal.GetReference(input);
            long position = _bitPosition, lastWord = input.Length - sizeof(ulong);
            CodeEntry entry = literals[Peek(input) & LiteralMask];

            // Each turn ends by looking up the next entry in the bits left over, so that the lookup need not wait for the load.
            for (byte* next = start + length, limit = start + output.Length - Slack; next <= limit;)
            {
                if ((position >> 3) - sizeof(ulong) >= lastWord)
                    throw Corrupt();
                ulong bits = Peek(ref source, lastWord, position);
                if (entry.IsLong)
                    entry = _literals.Search(bits);
                if (entry.IsLiteral)
                {
                    // One code of any length, two from the table and the next lookup take 48 bits at most.
                    entry = PutLiteral(entry, literals, ref bits, ref position, ref next);
                    if (!entry.IsLiteral)
                        continue;
                    entry = PutLiteral(entry, literals, ref bits, ref position, ref next);
                    if (entry.IsLiteral)
                        entry = PutLiteral(entry, literals, ref bits, ref position, ref next);
                    continue;
                }

                int count = entry.NumberIn(bits);
                position += entry.BitCount;
                if (count < ShortestMatch)
                {
                    (_bitPosition, length) = (position, (int)(next - start));
                    return count == EndOfBlock ? true : throw Corrupt();
                }
                bits = entry.Consume(bits);
                entry = distances[bits & DistanceMask];
                if (entry.IsLong)
                {
                    bits = Peek(ref source, lastWord, position);
                    entry = _distances.Search(bits);
                }
                int distance = entry.NumberIn(bits);
                position += entry.BitCount;
                entry = literals[entry.Consume(bits) & LiteralMask];
                if (distance == 0 || distance > next - start)
                    throw Corrupt();
                Repeat(next, distance, count);
                next += count;
            }
            return false;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe CodeEntry PutLiteral(CodeEntry entry, CodeEntry* table, ref ulong bits, ref long position, ref byte* next)
    {
        *next++ = (byte)entry.Value;
        position += entry.BitCount;
        bits = entry.Consume(bits);
        return table[bits & LiteralMask];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void Repeat(byte* next, int distance, int count)
    {
        byte* end = next + count;
        if (distance < Vector128<byte>.Count)
        {
            for (; next < end; next++)
                *next = next[-distance];
            return;
        }
        do
            Vector128.Load(next - distance).Store(next);
        while ((next += Vector128<byte>.Count) < end);
    }
}
