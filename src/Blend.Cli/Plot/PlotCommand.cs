namespace Blend.Cli.Plot;

internal static class PlotCommand
{
    public static Subcommand[] All { get; } = [];
}
