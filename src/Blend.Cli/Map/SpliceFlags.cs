using Blend.Cli.Parsing;

namespace Blend.Cli.Map;

internal static class SpliceFlags
{
    public static FlagGroup<Settings> Group { get; } = new("Spliced alignment", []);
}
