using System.Diagnostics;
using System.Globalization;

namespace Blend.Cli.Logging;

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
internal sealed class RunLog(TextWriter errors, bool isTerminal = false)
{
    private const string EraseLine = "\r\e[K";

    private static readonly TimeSpan Hold = TimeSpan.FromSeconds(1);

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly List<string> _held = [];
    private bool _showsStatus;

    public Verbosity Verbosity { get; set; } = Verbosity.Progress;

    public bool IsTerminal => isTerminal;

    /// <summary>One line, with nothing that a terminal would act on. Messages quote names from files of unknown origin.</summary>
    public static string Printable(string text) =>
        string.Concat(text.ReplaceLineEndings(" ").Select(letter => char.IsControl(letter) && letter != '\t' ? '?' : letter));

    public void Write(string line) => Add(Verbosity.Progress, line);

    public void Warn(string line) => Add(Verbosity.Warnings, $"warning: {line}");

    /// <summary>Writes text that the user asked for, at once and at any verbosity.</summary>
    public void WriteBlock(string text)
    {
        lock (_held)
        {
            _held.Add(string.Join('\n', text.Split('\n').Select(Printable)));
            Flush();
        }
    }

    /// <summary>On a terminal, shows a line that the next one replaces. An empty one clears it.</summary>
    public void ShowStatus(string line)
    {
        lock (_held)
        {
            if (!isTerminal || Verbosity < Verbosity.Progress || (line.Length == 0 && !_showsStatus))
                return;
            Flush();
            errors.Write(EraseLine + line);
            _showsStatus = line.Length > 0;
        }
    }

    public void Flush()
    {
        lock (_held)
        {
            foreach (string line in _held)
            {
                errors.WriteLine(_showsStatus ? EraseLine + line : line);
                _showsStatus = false;
            }
            _held.Clear();
        }
    }

    private void Add(Verbosity level, string line)
    {
        if (level > Verbosity)
            return;
        lock (_held)
        {
            _held.Add(string.Create(CultureInfo.InvariantCulture, $"[blend {_clock.Elapsed.TotalSeconds:F2}s] {Printable(line)}"));
            if (_clock.Elapsed > Hold)
                Flush();
        }
    }
}
