using Blend.Cli.Parsing;

namespace Blend.Cli.Map;

internal static class PairFlags
{
    public static FlagGroup<Settings> Group { get; } = new("Short and paired reads", []);
}
