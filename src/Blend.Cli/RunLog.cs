using System.Diagnostics;
using System.Globalization;

namespace Blend.Cli;

/// <summary>How much the log says, numbered as minimap2's <c>-v</c> is.</summary>
internal enum Verbosity
{
    Errors = 1,
    Warnings,
    Progress,
}

/// <summary>
/// The log on standard error. Its first lines are held back for a moment, so that a run which fails at once says one
/// thing only: what went wrong.
/// </summary>
internal sealed class RunLog(TextWriter errors)
{
    private static readonly TimeSpan Hold = TimeSpan.FromSeconds(2);

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly List<string> _held = [];

    public Verbosity Verbosity { get; set; } = Verbosity.Progress;

    public void Write(string line) => Add(Verbosity.Progress, line);

    public void Warn(string line) => Add(Verbosity.Warnings, $"warning: {line}");

    private void Add(Verbosity level, string line)
    {
        if (level > Verbosity)
            return;
        lock (_held)
        {
            _held.Add(string.Create(CultureInfo.InvariantCulture, $"[blend {_clock.Elapsed.TotalSeconds:F2}s] {line}"));
            if (_clock.Elapsed > Hold)
                Flush();
        }
    }

    public void Flush()
    {
        _held.ForEach(errors.WriteLine);
        _held.Clear();
    }
}
