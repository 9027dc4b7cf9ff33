using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using static Blend.Compression.Deflate.DeflateFormat;

namespace Blend.Compression.Deflate;

/// <summary>Decodes one of DEFLATE's prefix codes: a table for the short codes, and a search by length for the rare long ones.</summary>
/// <param name="tableBits">How many bits of input index the table.</param>
/// <param name="meanings">For each symbol, its <see cref="CodeEntry"/> without the code's length.</param>
internal sealed class HuffmanCode(int tableBits, CodeEntry[] meanings)
{
    private readonly int[] _counts = new int[LongestCode + 1];
    private readonly CodeEntry[] _byLength = new CodeEntry[meanings.Length];
    private readonly ushort[] _codes = new ushort[meanings.Length];
    private int _shortCount;

    /// <summary>Holds 0 where the code is longer than the table is wide.</summary>
    public CodeEntry[] Table { get; } = new CodeEntry[1 << tableBits];

    /// <summary>The symbols that the table holds, shortest code first.</summary>
    public ReadOnlySpan<CodeEntry> ShortEntries => _byLength.AsSpan(0, _shortCount);

    /// <summary>The first place in the table of each of <see cref="ShortEntries"/>.</summary>
    public ReadOnlySpan<ushort> ShortCodes => _codes.AsSpan(0, _shortCount);

    /// <summary>False if the lengths ask for more codes than there are.</summary>
    public bool TryBuild(ReadOnlySpan<byte> lengths)
    {
        Span<int> counts = _counts, next = stackalloc int[LongestCode + 1];
        counts.Clear();
        foreach (byte length in lengths)
            counts[length]++;
        for (int length = 1, unused = 1, before = 0; length <= LongestCode; before += counts[length++])
        {
            next[length] = before;
            if ((unused = (2 * unused) - counts[length]) < 0)
                return false;
        }
        for (int symbol = 0; symbol < lengths.Length; symbol++)
        {
            if (lengths[symbol] > 0)
                _byLength[next[lengths[symbol]]++] = meanings[symbol].WithCodeLength(lengths[symbol]);
        }

        // Doubling the table repeats each shorter code under both values of the new bit.
        Span<CodeEntry> table = Table;
        table[0] = default;
        int rank = 0;
        for (int length = 1, code = 0; length <= tableBits; length++, code *= 2)
        {
            int half = 1 << (length - 1);
            table[..half].CopyTo(table[half..]);
            for (int i = 0; i < counts[length]; i++, rank++)
                table[_codes[rank] = (ushort)Reverse(code++, length)] = _byLength[rank];
        }
        _shortCount = rank;
        return true;
    }

    /// <summary>Input that is no code gives the number 0, which is neither a length nor a distance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CodeEntry Decode(ulong bits) => Table[(int)bits & (Table.Length - 1)] is { Packed: not 0 } entry ? entry : Search(bits);

    private CodeEntry Search(ulong bits)
    {
        // The codes of one length are consecutive numbers, so this is how far past the first of them the input lies.
        for (int length = 1, past = 0, rank = 0; length <= LongestCode; length++, bits >>= 1)
        {
            past = (2 * past) + (int)(bits & 1);
            if (past < _counts[length])
                return _byLength[rank + past];
            past -= _counts[length];
            rank += _counts[length];
        }
        return default(CodeEntry).WithCodeLength(LongestCode);
    }
}

/// <summary>What a code stands for: a literal, or a number to which the bits after the code add. Symbols with neither are 0.</summary>
internal readonly record struct CodeEntry(uint Packed)
{
    private const uint LiteralFlag = 1 << 15;

    /// <summary>The code and its extra bits together. It is the low byte, so that a shift can take the entry as it is.</summary>
    public int BitCount => (byte)Packed;

    public int CodeLength => (int)(Packed >> 8) & 0x3F;

    public bool IsLiteral => (Packed & LiteralFlag) != 0;

    public int Value => (int)(Packed >> 16);

    public static CodeEntry Literal(int value) => new(((uint)value << 16) | LiteralFlag);

    public static CodeEntry Number((int Least, int ExtraBits) range) => new((uint)((range.Least << 16) | range.ExtraBits));

    public CodeEntry WithCodeLength(int length) => new(Packed + (uint)((length << 8) | length));

    public ulong Consume(ulong bits) => bits >> (int)Packed;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NumberIn(ulong bits) => Value + (int)ExtraBitsIn(bits, Packed);

    /// <summary>The bits after a code. The low byte of the counts says where they end, and the next where they start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint ExtraBitsIn(ulong bits, uint counts) =>
        (Bmi2.IsSupported ? Bmi2.ZeroHighBits((uint)bits, counts) : (uint)bits & ((1u << (int)counts) - 1)) >> (int)(counts >> 8);
}
