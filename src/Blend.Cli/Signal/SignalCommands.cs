namespace Blend.Cli.Signal;

internal static class SignalCommands
{
    public static Subcommand[] All { get; } = [];
}
