using Blend.Cli.Logging;

namespace Blend.Cli.Parsing;

/// <summary>What a command is given.</summary>
/// <param name="Arguments">Those after the command's name.</param>
/// <param name="Console">Where help goes. Records go straight to the output's descriptor.</param>
/// <param name="Log">Where progress and warnings go.</param>
internal sealed record Invocation(string[] Arguments, TextWriter Console, RunLog Log)
{
    /// <summary>Whether it was started through a link called minimap2, and so by a caller that expects that program.</summary>
    public bool IsCalledMinimap2 { get; init; }

    /// <summary>What <c>--version</c> prints. Wrappers compare its first word or its last with the version that they need.</summary>
    public string Version => IsCalledMinimap2 ? $"2.30-r1287-blend{Product.Version}" : Product.Version;
}
