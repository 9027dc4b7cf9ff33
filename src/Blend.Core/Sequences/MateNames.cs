namespace Blend.Sequences;

/// <summary>How the two reads of a fragment are named.</summary>
internal static class MateNames
{
    /// <summary>The name without a closing /1 or /2.</summary>
    public static ReadOnlySpan<byte> Stem(ReadOnlySpan<byte> name) =>
        name is [_, .., (byte)'/', (byte)'1' or (byte)'2'] ? name[..^2] : name;

    public static bool Agree(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second) => Stem(first).SequenceEqual(Stem(second));

    /// <summary>
    /// Whether two reads that are known to be mates end in .1 and .2 or the like, as from fastq-dump. That cannot make mates of
    /// neighbours in one file, since SRR1.1 and SRR1.2 are different spots.
    /// </summary>
    public static bool AreNumbered(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second) =>
        first is [_, .., (byte)'.' or (byte)'_' or (byte)':' or (byte)'-', (byte)'1'] && second is [.., (byte)'2']
        && first[..^1].SequenceEqual(second[..^1]);

    /// <summary>The one name that SAM requires of both.</summary>
    public static ReadOnlySpan<byte> Shared(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second) =>
        AreNumbered(first, second) ? first[..^2] : Stem(first);
}
