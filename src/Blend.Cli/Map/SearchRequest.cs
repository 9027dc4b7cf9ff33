using Blend.Chaining;

namespace Blend.Cli.Map;

/// <summary>The flags on how long chaining looks for a predecessor. A number that is given holds, wherever <c>--rmq</c> stands.</summary>
internal sealed class SearchRequest
{
    public const int ThoroughPredecessors = 5000, ThoroughSkips = 500;

    public bool IsThorough { get; set; }

    public int? MaxPredecessors { get; set; }

    public int? MaxSkipped { get; set; }

    public ChainOptions ApplyTo(ChainOptions preset) => preset with
    {
        MaxPredecessors = MaxPredecessors ?? (IsThorough ? ThoroughPredecessors : preset.MaxPredecessors),
        MaxSkipped = MaxSkipped ?? (IsThorough ? ThoroughSkips : preset.MaxSkipped),
    };
}
