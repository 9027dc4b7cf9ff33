namespace Blend.Signal.Alignment;

/// <summary>
/// What an event earns in an alignment: roughly its log-odds, at 16 points to a natural unit. The values are set so that
/// unrelated signal loses points.
/// </summary>
internal static class LevelScoring
{
    /// <summary>For a perfect match at the mean level.</summary>
    public const short Match = 22;

    /// <summary>Lost for each unit of difference in level.</summary>
    public const short Slope = 3;

    /// <summary>The most that one event's level can lose.</summary>
    public const short Outlier = 48;

    /// <summary>The cost of a further event on one level. It gains nothing, or a stalled pore would match anywhere.</summary>
    public const short Stay = 8;

    /// <summary>The cost of each target level that no event meets. At most two in a row are passed over.</summary>
    public const short Skip = 20;

    /// <summary>The fall from the best score at which an extension ends.</summary>
    public const short Drop = 200;

    /// <summary>A match at a rare level, far from the mean, says more.</summary>
    public static int MatchAt(int level) => Match + Math.Min(level * level >> 7, 32);
}
