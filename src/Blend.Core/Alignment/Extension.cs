namespace Blend.Alignment;

/// <summary>How far an extension searches.</summary>
/// <param name="Band">The most diagonals that it may stray from the first, taken as at least one.</param>
/// <param name="ZDrop">A path is given up once it falls more than this below the best score so far. Negative for never.</param>
/// <param name="EndBonus">The most score to give up in order to end at the query's end. Negative for no preference.</param>
internal readonly record struct ExtensionLimits(int Band, int ZDrop, int EndBonus);

/// <summary>Where an extension ended.</summary>
/// <param name="Score">The alignment's score, without any bonus.</param>
/// <param name="QueryLength">The query bases aligned.</param>
/// <param name="TargetLength">The target bases aligned.</param>
/// <param name="Dropped">Whether the search ended because every path had fallen too far, not for lack of bases.</param>
internal readonly record struct Extension(int Score, int QueryLength, int TargetLength, bool Dropped);
