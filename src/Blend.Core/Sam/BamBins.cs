namespace Blend.Sam;

/// <summary>The bins of a BAM index: a tree of ranges of a target, in which each has eight below it and the smallest span 16 kb.</summary>
/// <param name="Depth">The number of levels below the root.</param>
internal readonly record struct BamBins(int Depth)
{
    public const int WindowBits = 14;

    /// <summary>Those of a BAI file, and of the field in each record.</summary>
    public static BamBins Usual => new(5);

    public long Span => 1L << (WindowBits + (3 * Depth));

    public int Count => FirstOf(Depth + 1);

    /// <summary>The smallest bin that holds a range.</summary>
    public int Of(int start, int end)
    {
        for (int level = Depth, widthBits = WindowBits; level > 0; level--, widthBits += 3)
        {
            if (start >> widthBits == (end - 1) >> widthBits)
                return FirstOf(level) + (start >> widthBits);
        }
        return 0;
    }

    /// <summary>The number of the 16 kb window with which a bin starts.</summary>
    public int FirstWindow(int bin)
    {
        int level = Depth;
        while (bin < FirstOf(level))
            level--;
        return (bin - FirstOf(level)) << (3 * (Depth - level));
    }

    private static int FirstOf(int level) => ((1 << (3 * level)) - 1) / 7;
}
