using System.Buffers.Binary;
using System.Numerics;
using static Blend.Compression.Deflate.DeflateFormat;

namespace Blend.Compression.Deflate;

/// <summary>
/// Guesses where a block starts in the middle of a stream. Nothing marks one, but a header's three codes each use up all bit
/// patterns exactly, which random bits hardly ever do. Only blocks with their own codes can be found so.
/// </summary>
internal sealed class BlockFinder
{
    // A header has 1 bit for the last block, 2 for its kind, and 5, 5 and 4 that count the symbols of its codes.
    private const int KindEnd = 3, CountsEnd = 17;

    // For four lengths of the header's code, how many of the 128 patterns of its longest length they use.
    private static readonly ushort[] PatternsUsed = [.. Enumerable.Range(0, 1 << 12).Select(four => (ushort)Enumerable.Range(0, 4)
        .Sum(i => ((1 << LongestHeaderCode) >> ((four >> (3 * i)) & 7)) & ((1 << LongestHeaderCode) - 1)))];

    private readonly CodeLengths _lengths = new();

    /// <summary>The first likely start from bit <paramref name="from"/> on and before byte <paramref name="end"/>, or -1.</summary>
    public long Find(ReadOnlySpan<byte> input, long from, int end)
    {
        const int BytesAtOnce = 6;
        end = Math.Min(end, input.Length - (3 * sizeof(ulong)));
        for (int at = (int)(from >> 3); at < end; at += BytesAtOnce)
        {
            // All 48 places are tried at once for the right kind, and for counts below 30.
            ulong bits = BinaryPrimitives.ReadUInt64LittleEndian(input[at..]);
            ulong fourOnes = bits & (bits >> 1) & (bits >> 2) & (bits >> 3);
            ulong places = ~(bits >> 1) & (bits >> 2) & ~(fourOnes >> 4) & ~(fourOnes >> 9) & ((1ul << (8 * BytesAtOnce)) - 1);
            for (; places != 0; places &= places - 1)
            {
                int place = BitOperations.TrailingZeroCount(places);
                long position = (8L * at) + place;
                if (HasWholeHeaderCode(input, position, 4 + ((int)(bits >> (place + CountsEnd - 4)) & 15)) && position >= from
                    && HasWholeCodes(input, position))
                    return position;
            }
        }
        return -1;
    }

    private static bool HasWholeHeaderCode(ReadOnlySpan<byte> input, long position, int listed)
    {
        position += CountsEnd;
        ulong lengths = (BinaryPrimitives.ReadUInt64LittleEndian(input[(int)(position >> 3)..]) >> (int)(position & 7))
            & ~(ulong.MaxValue << (3 * listed));
        ushort[] used = PatternsUsed;
        return used[lengths & 0xFFF] + used[(lengths >> 12) & 0xFFF] + used[(lengths >> 24) & 0xFFF] + used[(lengths >> 36) & 0xFFF]
            + used[(lengths >> 48) & 0xFFF] == 1 << LongestHeaderCode;
    }

    private bool HasWholeCodes(ReadOnlySpan<byte> input, long position)
    {
        var bits = new BitReader(input, position + KindEnd);
        // A block with one distance or none leaves patterns over.
        return _lengths.TryRead(ref bits) && _lengths.Literals[EndOfBlock] > 0 && IsWhole(_lengths.Literals)
            && (IsWhole(_lengths.Distances) || _lengths.Distances.Count((byte)0) >= _lengths.Distances.Length - 1);
    }

    private static bool IsWhole(ReadOnlySpan<byte> lengths)
    {
        const int All = 1 << LongestCode;
        int used = 0;
        foreach (byte length in lengths)
            used += (All >> length) & (All - 1);
        return used == All;
    }
}
