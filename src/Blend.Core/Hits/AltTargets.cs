using System.Text;
using Blend.Sequences;

namespace Blend.Hits;

/// <summary>The targets that are alternative haplotypes of others, on which a hit must be clearly better to lead.</summary>
internal sealed class AltTargets
{
    private readonly bool[]? _isAlt;
    private readonly double _drop;

    public AltTargets(SelectionOptions options, SequenceCatalog targets)
    {
        _drop = options.AltDrop;
        foreach (string name in options.AltTargets)
        {
            if (targets.Find(Encoding.UTF8.GetBytes(name)) is >= 0 and int target)
                (_isAlt ??= new bool[targets.Count])[target] = true;
        }
    }

    /// <summary>What a score on a target counts for.</summary>
    public int Discounted(int target, int score) => _isAlt?[target] == true ? Math.Max(1, (int)Math.Round(score * (1 - _drop))) : score;
}
