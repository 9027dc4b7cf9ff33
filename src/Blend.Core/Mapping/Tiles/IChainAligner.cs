using Blend.Chaining;
using Blend.Hits;

namespace Blend.Mapping.Tiles;

/// <summary>Turns chains into alignments. One instance serves one thread.</summary>
internal interface IChainAligner
{
    /// <summary>Holds the query.</summary>
    StrandSource Source { get; }

    /// <summary>Sets the query whose chains are aligned next.</summary>
    /// <param name="letters">Its bases.</param>
    /// <param name="selfTarget">The target that is the query itself, if its main diagonal is to be avoided; or -1.</param>
    void Load(ReadOnlySpan<byte> letters, int selfTarget);

    /// <summary>Adds the segments of an estimate's chain to the list, however weak.</summary>
    /// <param name="within">The part of the query that they may take. A spliced chain always has the whole.</param>
    void Align(Hit chained, ChainSet set, Interval within, HitPool pool, List<Hit> aligned);

    /// <inheritdoc cref="Hit.IsGoodEnough"/>
    bool IsGoodEnough(Hit segment);
}
