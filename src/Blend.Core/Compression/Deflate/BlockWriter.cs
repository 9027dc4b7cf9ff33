using System.Numerics;
using System.Runtime.CompilerServices;
using static Blend.Compression.Deflate.DeflateFormat;

namespace Blend.Compression.Deflate;

/// <summary>A repeat of earlier bytes, after so many literals.</summary>
internal readonly record struct Match(ushort Literals, ushort Length, ushort Distance);

/// <summary>Writes bytes and their matches as one block of DEFLATE, of the kind that is shortest.</summary>
internal sealed unsafe class BlockWriter
{
    private const int KindBits = 3, StoredHeaderBits = 7 + 32;

    // Four literals then go out at once.
    private const int LongestOwnCode = BitWriter.MostBits / 4;

    private static readonly byte[] LengthRanks =
        [.. Enumerable.Range(0, LongestMatch + 1).Select(length => (byte)Array.FindLastIndex(Lengths, range => range.Least <= length))];

    private readonly CodeBuilder _literals = new(LiteralSymbols, LongestOwnCode), _distances = new(DistanceSymbols, LongestOwnCode);
    private readonly CodeBuilder _fixedLiterals = new(LiteralSymbols, LongestCode), _fixedDistances = new(DistanceSymbols, LongestCode);
    private readonly HeaderWriter _header = new();

    public BlockWriter()
    {
        FillFixedLengths(_fixedLiterals.Lengths, _fixedDistances.Lengths);
        _fixedLiterals.AssignCodes();
        _fixedDistances.AssignCodes();
    }

    public static void WriteStored(ReadOnlySpan<byte> bytes, bool isLast, ref BitWriter output)
    {
        PutKind(BlockKind.Stored, isLast, ref output);
        output.FillByte();
        output.Put((uint)(bytes.Length | (~bytes.Length << 16)), 32);
        output.PutBytes(bytes);
    }

    /// <summary>The bytes after the last match are literals.</summary>
    public void Write(ReadOnlySpan<byte> bytes, ReadOnlySpan<Match> matches, bool isLast, ref BitWriter output)
    {
        int extraBits = Count(bytes, matches);
        _literals.ChooseLengths();
        _distances.ChooseLengths();
        int ownBits = _header.Plan(_literals.Lengths, _distances.Lengths)
            + _literals.BitsWith(_literals.Lengths) + _distances.BitsWith(_distances.Lengths);
        int fixedBits = _literals.BitsWith(_fixedLiterals.Lengths) + (FixedDistanceBits * matches.Length);
        if (StoredHeaderBits + (8 * bytes.Length) <= Math.Min(ownBits, fixedBits) + extraBits)
        {
            WriteStored(bytes, isLast, ref output);
        }
        else if (fixedBits <= ownBits)
        {
            PutKind(BlockKind.FixedCodes, isLast, ref output);
            output = Encode(bytes, matches, _fixedLiterals.Codes, _fixedDistances.Codes, output);
        }
        else
        {
            PutKind(BlockKind.OwnCodes, isLast, ref output);
            _header.Write(ref output);
            _literals.AssignCodes();
            _distances.AssignCodes();
            output = Encode(bytes, matches, _literals.Codes, _distances.Codes, output);
        }
    }

    private static void PutKind(BlockKind kind, bool isLast, ref BitWriter output) =>
        output.Put(((uint)kind << 1) | (isLast ? 1u : 0), KindBits);

    // Each power of two is split between two symbols.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int DistanceSymbol(int distance, out int extraBits)
    {
        extraBits = BitOperations.Log2((uint)(distance - 1) | 2) - 1;
        return (2 * extraBits) + ((distance - 1) >> extraBits);
    }

    /// <summary>Counts the symbols, and returns the bits that follow their codes.</summary>
    private int Count(ReadOnlySpan<byte> bytes, ReadOnlySpan<Match> matches)
    {
        int[] literals = _literals.Counts, distances = _distances.Counts;
        Array.Clear(literals);
        Array.Clear(distances);
        literals[EndOfBlock] = 1;
        int extraBits = 0;
        foreach (Match match in matches)
        {
            ByteCounts.Add(bytes[..match.Literals], literals);
            bytes = bytes[(match.Literals + match.Length)..];
            literals[FirstLength + LengthRanks[match.Length]]++;
            distances[DistanceSymbol(match.Distance, out int distanceBits)]++;
            extraBits += Lengths[LengthRanks[match.Length]].ExtraBits + distanceBits;
        }
        ByteCounts.Add(bytes, literals);
        return extraBits;
    }

    // The writer is passed by value, which keeps it in registers.
    private static BitWriter Encode(
        ReadOnlySpan<byte> bytes, ReadOnlySpan<Match> matches, uint[] literalCodes, uint[] distanceCodes, BitWriter given)
    {
        BitWriter output = given;
        fixed (byte* start = bytes)
        fixed (uint* codes = literalCodes)
        {
            byte* next = start;
            foreach (Match match in matches)
            {
                PutLiterals(next, next + match.Literals, codes, ref output);
                next += match.Literals + match.Length;
                int rank = LengthRanks[match.Length];
                (int least, int lengthBits) = Lengths[rank];
                uint first = codes[FirstLength + rank], second = distanceCodes[DistanceSymbol(match.Distance, out int distanceBits)];
                ulong length = (first >> 8) | ((uint)(match.Length - least) << (int)first);
                ulong distance = (second >> 8) | ((uint)((match.Distance - 1) & ((1 << distanceBits) - 1)) << (int)second);
                lengthBits += (byte)first;
                output.Put(length | (distance << lengthBits), lengthBits + (byte)second + distanceBits);
            }
            PutLiterals(next, start + bytes.Length, codes, ref output);
            output.Put(codes[EndOfBlock] >> 8, (byte)codes[EndOfBlock]);
        }
        return output;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PutLiterals(byte* next, byte* end, uint* codes, ref BitWriter output)
    {
        // A shift looks only at the low bits of its count, and the lengths' sum stays within the low byte.
        for (; next + 4 <= end; next += 4)
        {
            uint a = codes[next[0]], b = codes[next[1]], c = codes[next[2]], d = codes[next[3]];
            ulong front = (a >> 8) | ((b >> 8) << (int)a), back = (c >> 8) | ((d >> 8) << (int)c);
            output.Put(front | (back << (int)(a + b)), (byte)(a + b + c + d));
        }
        for (; next < end; next++)
            output.Put(codes[*next] >> 8, (byte)codes[*next]);
    }
}
