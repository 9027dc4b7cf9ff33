using Blend.Cli.Parsing;

namespace Blend.Cli.Sketches;

internal static class SketchCommands
{
    public static Subcommand[] All { get; } =
    [
        new("ani", "place sequences and estimate their identity, without alignment", AniCommand.Run),
        new("ends", "find the contigs that long reads' ends lie on, and the links between them", EndsCommand.Run),
    ];
}
