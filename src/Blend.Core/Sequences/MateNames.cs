namespace Blend.Sequences;

/// <summary>How the two reads of a fragment are named.</summary>
internal static class MateNames
{
    /// <summary>The name without a closing /1 or /2.</summary>
    public static ReadOnlySpan<byte> Stem(ReadOnlySpan<byte> name) =>
        name is [_, .., (byte)'/', (byte)'1' or (byte)'2'] ? name[..^2] : name;

    public static bool Agree(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second) => Stem(first).SequenceEqual(Stem(second));
}
