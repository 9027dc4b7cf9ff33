using Blend.Chaining;
using Blend.Hits;

namespace Blend.Mapping.Tiles;

/// <summary>Turns chains into alignments. One instance serves one thread.</summary>
internal interface IChainAligner
{
    /// <summary>Sets the query whose chains are aligned next.</summary>
    /// <param name="letters">Its bases.</param>
    /// <param name="selfTarget">The target that is the query itself, if its main diagonal is to be avoided; or -1.</param>
    void Load(ReadOnlySpan<byte> letters, int selfTarget);

    /// <summary>
    /// Adds the alignments of a hit's chain that are good enough to the list. Returns whether the chain was cut or trimmed.
    /// </summary>
    bool Align(Hit chained, ChainSet set, HitPool pool, List<Hit> aligned);
}
