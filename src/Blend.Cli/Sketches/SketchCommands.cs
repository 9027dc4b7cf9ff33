namespace Blend.Cli.Sketches;

internal static class SketchCommands
{
    public static Subcommand[] All { get; } = [];
}
