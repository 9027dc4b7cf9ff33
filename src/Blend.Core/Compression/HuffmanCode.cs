using System.Runtime.CompilerServices;

namespace Blend.Compression;

/// <summary>One of DEFLATE's prefix codes: a table for the short codes, and a search by length for the rare long ones.</summary>
/// <param name="tableBits">How many bits of input index the table.</param>
/// <param name="meanings">For each symbol, its <see cref="CodeEntry"/> without the code's length.</param>
internal sealed class HuffmanCode(int tableBits, CodeEntry[] meanings)
{
    public const int MaxLength = 15;

    private readonly int[] _counts = new int[MaxLength + 1];
    private readonly CodeEntry[] _byLength = new CodeEntry[meanings.Length];

    /// <summary>Where an entry is <see cref="CodeEntry.IsLong"/>, ask <see cref="Search"/>.</summary>
    public CodeEntry[] Table { get; } = new CodeEntry[1 << tableBits];

    public void Build(ReadOnlySpan<byte> lengths)
    {
        Span<int> counts = _counts, next = stackalloc int[MaxLength + 1];
        counts.Clear();
        foreach (byte length in lengths)
            counts[length]++;
        for (int length = 1, unused = 1, before = 0; length <= MaxLength; before += counts[length++])
        {
            next[length] = before;
            if ((unused = (2 * unused) - counts[length]) < 0)
                throw ZlibInflater.Corrupt();
        }
        for (int symbol = 0; symbol < lengths.Length; symbol++)
        {
            if (lengths[symbol] > 0)
                _byLength[next[lengths[symbol]]++] = meanings[symbol].WithCodeLength(lengths[symbol]);
        }

        // Doubling the table repeats each shorter code under both values of the new bit.
        Span<CodeEntry> table = Table;
        table[0] = default;
        for (int length = 1, code = 0, rank = 0; length <= tableBits; length++, code *= 2)
        {
            int half = 1 << (length - 1);
            table[..half].CopyTo(table[half..]);
            for (int i = 0; i < counts[length]; i++)
                table[Reverse(code++) >> (16 - length)] = _byLength[rank++];
        }
    }

    /// <summary>Input that is no code gives the number 0, which is neither a length nor a distance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CodeEntry Search(ulong bits)
    {
        // The codes of one length are consecutive numbers, so this is how far past the first of them the input lies.
        for (int length = 1, past = 0, rank = 0; length <= MaxLength; length++, bits >>= 1)
        {
            past = (2 * past) + (int)(bits & 1);
            if (past < _counts[length])
                return _byLength[rank + past];
            past -= _counts[length];
            rank += _counts[length];
        }
        return default;
    }

    private static int Reverse(int code)
    {
        code = ((code & 0x5555) << 1) | ((code >> 1) & 0x5555);
        code = ((code & 0x3333) << 2) | ((code >> 2) & 0x3333);
        code = ((code & 0x0F0F) << 4) | ((code >> 4) & 0x0F0F);
        return ((code & 0xFF) << 8) | (code >> 8);
    }
}

/// <summary>What a code stands for: a literal, or a number to which the bits after the code add. Symbols with neither are 0.</summary>
internal readonly record struct CodeEntry(uint Packed)
{
    private const uint LiteralFlag = 1 << 15;

    /// <summary>The code and its extra bits together. It is the low byte, so that a shift can take the entry as it is.</summary>
    public int BitCount => (byte)Packed;

    public bool IsLiteral => (Packed & LiteralFlag) != 0;

    public bool IsLong => Packed == 0;

    public int Value => (int)(Packed >> 16);

    private int CodeLength => (int)(Packed >> 8) & 0xF;

    public static CodeEntry Literal(int value) => new(((uint)value << 16) | LiteralFlag);

    public static CodeEntry Number(int least, int extraBits) => new((uint)((least << 16) | extraBits));

    public CodeEntry WithCodeLength(int length) => new(Packed + (uint)((length << 8) | length));

    public ulong Consume(ulong bits) => bits >> (int)Packed;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NumberIn(ulong bits) => Value + (int)((bits & ((1ul << (int)Packed) - 1)) >> CodeLength);
}
