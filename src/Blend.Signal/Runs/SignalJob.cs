namespace Blend.Signal.Runs;

/// <summary>How any signal command is carried out. Nothing here changes its records.</summary>
internal sealed record SignalJob
{
    /// <summary>The stored bytes of the reads that a worker takes at once.</summary>
    public const long BatchBytes = 500_000;

    public int Threads { get; init; } = 3;

    public Action<string> Log { get; init; } = _ => { };

    public Action<string> Warn { get; init; } = _ => { };
}
