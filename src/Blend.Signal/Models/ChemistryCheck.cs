using Blend.Signal.Formats;

namespace Blend.Signal.Models;

/// <summary>Warns, once for each kind of run, of reads from another pore than the one expected. Threads may share it.</summary>
/// <param name="expected">The pore that the settings are for.</param>
/// <param name="source">What made it the expected one, to open a clause: "the pore model is for".</param>
/// <param name="warn">Where the warning goes.</param>
internal sealed class ChemistryCheck(Chemistry expected, string source, Action<string> warn)
{
    private readonly HashSet<(string FlowCell, string Kit, double SamplingRate)> _seen = [];

    public void Check(in SignalRead read)
    {
        RunInfo run = read.Run;
        lock (_seen)
        {
            if (!_seen.Add((run.FlowCell, run.Kit, read.SamplingRate)))
                return;
        }
        if (Chemistry.IsRna(run))
            warn($"{run.Path}: the reads are direct RNA, and only DNA is supported; expect few hits");
        else if (Chemistry.OfRun(run, read.SamplingRate) is { } found && found.Name != expected.Name)
            warn($"{run.Path}: the reads are from {found.Name} pores, but {source} {expected.Name}; expect few hits");
    }
}
