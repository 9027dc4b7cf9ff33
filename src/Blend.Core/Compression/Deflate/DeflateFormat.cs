namespace Blend.Compression.Deflate;

/// <summary>How a block of DEFLATE is coded. The values are those of its header.</summary>
internal enum BlockKind
{
    Stored,
    FixedCodes,
    OwnCodes,
}

/// <summary>The numbers and tables of RFC 1951.</summary>
internal static class DeflateFormat
{
    /// <summary>How far back a match may reach.</summary>
    public const int Window = 32 << 10;

    public const int ShortestMatch = 3, LongestMatch = 258, LongestCode = 15;

    /// <summary>One alphabet holds the 256 literals, the end of a block and the lengths of matches; another the distances.</summary>
    public const int EndOfBlock = 256, FirstLength = 257, LiteralSymbols = 288, DistanceSymbols = 32;

    /// <summary>A block's header gives the lengths of its codes in a third code, whose last three symbols stand for runs.</summary>
    public const int RepeatLast = 16, FewZeros = 17, ManyZeros = 18, HeaderSymbols = 19, LongestHeaderCode = 7;

    public const int FixedDistanceBits = 5;

    /// <summary>For each symbol from <see cref="FirstLength"/> on, its least length and the number of bits that add to it.</summary>
    public static (int Least, int ExtraBits)[] Lengths { get; } = [.. Ranges(28, ShortestMatch, 4), (LongestMatch, 0)];

    public static (int Least, int ExtraBits)[] Distances { get; } = Ranges(30, 1, 2);

    /// <summary>The order in which a header lists the lengths of its own code.</summary>
    public static ReadOnlySpan<byte> HeaderOrder => [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

    public static void FillFixedLengths(Span<byte> literals, Span<byte> distances)
    {
        literals.Fill(8);
        literals[144..256].Fill(9);
        literals[256..280].Fill(7);
        distances.Fill(FixedDistanceBits);
    }

    /// <summary>A code as it stands in the stream, which starts with its highest bit but fills bytes from their lowest.</summary>
    public static int Reverse(int code, int length)
    {
        code = ((code & 0x5555) << 1) | ((code >> 1) & 0x5555);
        code = ((code & 0x3333) << 2) | ((code >> 2) & 0x3333);
        code = ((code & 0x0F0F) << 4) | ((code >> 4) & 0x0F0F);
        return (((code & 0xFF) << 8) | (code >> 8)) >> (16 - length);
    }

    // After the first two groups of symbols, each group has one more extra bit than the one before.
    private static (int, int)[] Ranges(int count, int least, int groupSize)
    {
        var ranges = new (int, int)[count];
        for (int i = 0; i < count; i++)
        {
            int extraBits = Math.Max(0, (i / groupSize) - 1);
            ranges[i] = (least, extraBits);
            least += 1 << extraBits;
        }
        return ranges;
    }
}
