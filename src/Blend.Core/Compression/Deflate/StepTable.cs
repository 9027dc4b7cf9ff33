namespace Blend.Compression.Deflate;

/// <summary>
/// Decodes several symbols in one look-up. Compressed reads are short matches with a literal or two between them, in an order that
/// no branch predictor can guess. So the inflater does not ask which comes next: it takes a <see cref="Step"/> that may hold both.
/// </summary>
internal sealed class StepTable
{
    /// <summary>A wider table holds more in a step, but takes longer to build for each block.</summary>
    public const int Bits = 11;

    // The table with no literal in a step, and with one at most.
    private readonly Step[] _matches = new Step[1 << Bits], _singles = new Step[1 << Bits];

    public Step[] Steps { get; } = new Step[1 << Bits];

    /// <param name="code">The code of literals and lengths, whose table is <see cref="Bits"/> wide.</param>
    /// <param name="distances">The table of the code of distances.</param>
    public void Build(HuffmanCode code, ReadOnlySpan<CodeEntry> distances)
    {
        Span<Step> matches = _matches;
        matches.Clear();
        ReadOnlySpan<CodeEntry> entries = code.ShortEntries;
        for (int rank = 0; rank < entries.Length; rank++)
        {
            CodeEntry entry = entries[rank];
            if (entry.IsLiteral || entry.Value is < DeflateFormat.ShortestMatch or > Step.LongestLeastLength || entry.BitCount > Bits)
                continue;
            for (int index = code.ShortCodes[rank]; index < matches.Length; index += 1 << entry.CodeLength)
            {
                matches[index] =
                    Step.Match(entry.NumberIn((ulong)index), entry.BitCount, distances[(index >> entry.BitCount) & (distances.Length - 1)]);
            }
        }
        // A second literal has only the bits that the shortest code leaves.
        PrependLiterals(code, _matches, _singles, entries is [CodeEntry shortest, ..] ? Bits - shortest.CodeLength : 0);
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
                longer[index] = rest.After(first, bitsLeft);
                index += stride;
            }
        }
    }
}
