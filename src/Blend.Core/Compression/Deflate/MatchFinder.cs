using System.Numerics;
using System.Runtime.CompilerServices;
using static Blend.Compression.Deflate.DeflateFormat;

namespace Blend.Compression.Deflate;

/// <summary>How hard to look for matches.</summary>
/// <param name="KeyLength">How many bytes, from 4 to 8, a match must have to be found.</param>
/// <param name="Tries">How many earlier places with the same key are compared.</param>
/// <param name="Patience">After each 2^Patience places without a match, the search passes over one more byte at a time.</param>
/// <param name="LiteralBits">What a byte takes if it is not matched.</param>
internal readonly record struct MatchSearch(int KeyLength, int Tries, int Patience, float LiteralBits);

/// <summary>
/// Finds repeats within a buffer of under 64 kB, through chains of the places that share a hash. Bases and qualities are full of
/// chance matches that take more bits than their literals would, so a match is taken only if it saves some.
/// </summary>
internal sealed unsafe class MatchFinder
{
    private const int HashBits = 14;

    // What the codes of a length and a distance usually take, apart from the distance's extra bits.
    private const float MatchBits = 10;

    // Only so many places at each end of a match are listed. The inside can be found where it was copied from.
    private const int ListedEnds = 6;

    private readonly ushort[] _heads = new ushort[1 << HashBits], _earlier = new ushort[1 << 16];
    private readonly Match[] _matches = new Match[(1 << 16) / ShortestMatch];

    /// <summary>Forgets the last buffer.</summary>
    public void Clear() => Array.Clear(_heads);

    /// <summary>The matches of the bytes from <paramref name="from"/> on. They may reach back into those of earlier calls.</summary>
    public ReadOnlySpan<Match> Find(ReadOnlySpan<byte> bytes, int from, MatchSearch search)
    {
        int count = 0, last = bytes.Length - sizeof(ulong), unusedBits = 64 - (8 * search.KeyLength);
        fixed (byte* text = bytes)
        fixed (ushort* heads = _heads, earlier = _earlier)
        {
            var chains = new Chains(text, heads, earlier, unusedBits);
            // Place 0 ends every chain, so it is not listed.
            for (int at = Math.Max(from, 1); (at = Scan(chains, at, last, from, search)) <= last;)
            {
                (int length, int distance) = Longest(chains, at, bytes.Length, search.Tries);
                int start = at, earliest = Math.Max(from, distance);
                while (length is > 0 and < LongestMatch && start > earliest && text[start - 1] == text[start - 1 - distance])
                    (start, length) = (start - 1, length + 1);
                if (length < ShortestMatch || length * search.LiteralBits <= MatchBits + BitOperations.Log2((uint)distance))
                {
                    at++;
                    continue;
                }
                _matches[count++] = new Match((ushort)(start - from), (ushort)length, (ushort)distance);
                from = start + length;
                chains.List(at + 1, Math.Min(Math.Min(at + ListedEnds, from), last));
                chains.List(Math.Max(at + ListedEnds, from - ListedEnds), Math.Min(from, last));
                at = Math.Max(at + 1, from);
            }
        }
        return _matches.AsSpan(0, count);
    }

    /// <summary>Lists places up to the first whose key is that of the head of its chain, and returns that one.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int Scan(in Chains given, nint at, nint last, nint lastMatchEnd, MatchSearch search)
    {
        Chains chains = given;
        for (int patience = search.Patience; at <= last; at += 1 + ((at - lastMatchEnd) >> patience))
        {
            ulong key = chains.KeyAt(at);
            if (chains.KeyAt(chains.List(at, key)) == key)
                break;
        }
        return (int)at;
    }

    private static (int Length, int Distance) Longest(in Chains chains, int at, int end, int tries)
    {
        int best = 0, distance = 0, most = Math.Min(LongestMatch, end - at);
        byte* here = chains.Text + at;
        for (int place = chains.Earlier[at]; place > 0 && at - place <= Window && tries-- > 0; place = chains.Earlier[place])
        {
            byte* there = chains.Text + place;
            if (here[best] != there[best] || CommonLength(here, there, most) is var length && length <= best)
                continue;
            (best, distance) = (length, at - place);
            if (best == most)
                break;
        }
        return (best, distance);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CommonLength(byte* here, byte* there, int most)
    {
        int length = 0;
        for (; length + sizeof(ulong) <= most; length += sizeof(ulong))
        {
            if ((Unsafe.ReadUnaligned<ulong>(here + length) ^ Unsafe.ReadUnaligned<ulong>(there + length)) is not 0 and ulong difference)
                return length + (BitOperations.TrailingZeroCount(difference) >> 3);
        }
        while (length < most && here[length] == there[length])
            length++;
        return length;
    }

    private readonly struct Chains(byte* text, ushort* heads, ushort* earlier, int unusedBits)
    {
        public byte* Text => text;

        /// <summary>For each listed place, the one before it with the same hash.</summary>
        public ushort* Earlier => earlier;

        public ulong KeyAt(nint at) => Unsafe.ReadUnaligned<ulong>(text + at) << unusedBits;

        /// <summary>Makes a place the head of its chain, and returns the one that was.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public nint List(nint at, ulong key)
        {
            ushort* head = heads + ((key * 0x9E37_79B9_7F4A_7C15) >> (64 - HashBits));
            ushort before = earlier[at] = *head;
            *head = (ushort)at;
            return before;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void List(int from, int to)
        {
            for (nint at = from; at < to; at++)
                List(at, KeyAt(at));
        }
    }
}
