namespace Blend.Compression.Deflate;

/// <summary>
/// Decodes several symbols in one look-up. Compressed reads are short matches with a literal or two between them, in an order that
/// no branch predictor can guess. So the inflater does not ask which comes next: it takes a <see cref="Step"/> that holds both.
/// </summary>
internal sealed class StepTable
{
    /// <summary>A wider table holds more in a step, but takes longer to build for each block.</summary>
    public const int Bits = 11;

    // The table with no literal in a step, and with one at most.
    private readonly Step[] _matches = new Step[1 << Bits], _singles = new Step[1 << Bits];

    public Step[] Steps { get; } = new Step[1 << Bits];

    /// <param name="code">The code of literals and lengths, whose table is <see cref="Bits"/> wide.</param>
    public void Build(HuffmanCode code)
    {
        Array.Clear(_matches);
        for (int rank = 0; rank < code.ShortEntries.Length; rank++)
        {
            CodeEntry entry = code.ShortEntries[rank];
            if (entry.IsLiteral || entry.Value < DeflateFormat.ShortestMatch || entry.BitCount > Bits)
                continue;
            for (int index = code.ShortCodes[rank]; index < _matches.Length; index += 1 << entry.CodeLength)
                _matches[index] = Step.Match(entry.NumberIn((ulong)index), entry.BitCount);
        }
        // A second literal has only the bits that the shortest code leaves.
        PrependLiterals(code, _matches, _singles, code.ShortEntries is [CodeEntry shortest, ..] ? Bits - shortest.CodeLength : 0);
        PrependLiterals(code, _singles, Steps, Bits);
    }

    private void PrependLiterals(HuffmanCode code, ReadOnlySpan<Step> shorter, Span<Step> longer, int bits)
    {
        _matches.AsSpan(0, 1 << bits).CopyTo(longer);
        ReadOnlySpan<CodeEntry> entries = code.ShortEntries;
        for (int rank = 0; rank < entries.Length && entries[rank].CodeLength <= bits; rank++)
        {
            CodeEntry entry = entries[rank];
            if (!entry.IsLiteral)
                continue;
            int index = code.ShortCodes[rank], stride = 1 << entry.BitCount, bitsLeft = bits - entry.BitCount;
            var first = Step.Literal(entry);
            foreach (Step rest in shorter[..(1 << bitsLeft)])
            {
                longer[index] = rest.Within(bitsLeft).After(first);
                index += stride;
            }
        }
    }
}

/// <summary>Up to two literals, and then perhaps the length of a match. It is 0 where the next symbol must be decoded alone.</summary>
internal readonly record struct Step(uint Packed)
{
    private const uint OneLiteral = 1 << 6;

    /// <summary>It is the low six bits, so that a shift can take the step as it is.</summary>
    /// <remarks>Written as a mask, the compiler would share it with that shift, and so lengthen the path to the next look-up.</remarks>
    public uint BitCount => (Packed << 26) >> 26;

    public uint LiteralCount => (uint)(byte)Packed >> 6;

    /// <summary>0 if there is no match.</summary>
    public uint MatchLength => (byte)(Packed >> 8);

    /// <summary>The first is the low byte.</summary>
    public uint Literals => Packed >> 16;

    public static Step Match(int length, int bitCount) => new(length <= byte.MaxValue ? (uint)((length << 8) | bitCount) : 0);

    public static Step Literal(CodeEntry entry) => new(((uint)entry.Value << 16) + OneLiteral + (uint)entry.BitCount);

    public ulong Consume(ulong bits) => bits >> (int)Packed;

    /// <summary>This step if it takes no more than so many bits, or else nothing.</summary>
    public Step Within(int bitCount) => new(Packed & (uint)(((int)BitCount - bitCount - 1) >> 31));

    public Step After(Step literal) => new((Literals << 24) + (ushort)Packed + literal.Packed);
}
