namespace Blend.Chaining;

/// <summary>The strands of the target on which hits are wanted.</summary>
internal enum StrandChoice
{
    Both,
    Forward,
    Reverse,
}

internal static class StrandChoices
{
    public static StrandChoice Opposite(this StrandChoice choice) => choice switch
    {
        StrandChoice.Forward => StrandChoice.Reverse,
        StrandChoice.Reverse => StrandChoice.Forward,
        _ => choice,
    };
}
