using Blend.Cli.Logging;

namespace Blend.Cli.Parsing;

/// <summary>What a command is given.</summary>
/// <param name="Arguments">Those after the command's name.</param>
/// <param name="Console">Where help goes. Records go straight to the output's descriptor.</param>
/// <param name="Log">Where progress and warnings go.</param>
internal sealed record Invocation(string[] Arguments, TextWriter Console, RunLog Log);

/// <summary>A command that is chosen by the first argument.</summary>
internal sealed record Subcommand(string Name, string Purpose, Action<Invocation> Run);
