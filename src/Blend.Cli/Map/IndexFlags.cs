using Blend.Cli.Parsing;

namespace Blend.Cli.Map;

internal static class IndexFlags
{
    public static FlagGroup<Settings> Group { get; } = new("Index", []);
}
