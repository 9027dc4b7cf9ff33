using Blend.Compare.Inputs;
using Blend.Compare.Running;
using Blend.Compare.Scoring;

namespace Blend.Compare;

/// <summary>Runs cases, one program at a time so that neither slows the other, and reports each run as it ends.</summary>
internal sealed class Comparison(string blend, string[] sweep, int threads, TimeSpan timeLimit, InputCache inputs, Report report)
{
    private const string Peer = "minimap2";

    private bool _anyFailed;

    /// <summary>Names a missing program now, rather than minutes into the run.</summary>
    public static void RequireTools(IReadOnlyList<Case> cases)
    {
        Programs.Find("time", "apt-get install time");
        if (cases.Any(chosen => chosen.Peers.Length > 0))
            Programs.Find(Peer, "apt-get install minimap2, or pass --no-peer");
        if (cases.Any(chosen => chosen.Compression == Compression.Bgzf))
            Programs.Find("bgzip", "apt-get install tabix");
    }

    /// <summary>Whether every run succeeded.</summary>
    public bool Run(IReadOnlyList<Case> cases)
    {
        List<string> versions = [$"Blend {Version(blend)}"];
        if (cases.Any(chosen => chosen.Peers.Length > 0))
            versions.Add($"{Peer} {Version(Peer)}");
        report.WriteConditions(versions, threads, inputs.Scale);

        foreach (Case chosen in cases)
            Run(chosen);
        return !_anyFailed;
    }

    private string Version(string program) => Programs.Run(program, ["--version"], timeLimit).Trim();

    private void Run(Case chosen)
    {
        InputFiles files = inputs.Prepare(chosen.Input, chosen.Compression);
        string[] readNames = File.ReadAllLines(files.ReadNames);
        IScorer scorer = chosen.Scorer?.Invoke(readNames, files.TargetNames())
            ?? (chosen.IsOverlap ? new OverlapScorer(readNames) : new MappingScorer(readNames));
        string target = chosen.IsOverlap ? files.Reads : files.Genome;
        report.BeginCase(chosen.Name, scorer.Columns);

        Cost?[] peerCosts = [.. chosen.Peers.Select(flags => Measure(Peer, Peer, flags, baseline: null))];
        foreach (string extraFlags in sweep)
            Measure("blend", blend, $"{chosen.Flags} {extraFlags}".Trim(), peerCosts.FirstOrDefault());

        Cost? Measure(string label, string program, string flags, Cost? baseline)
        {
            string output = Path.Combine(files.Folder, $"output-{Environment.ProcessId}.paf");
            string reads = program == Peer && chosen.Input is DraftAssembly ? files.ReadEnds : files.Reads;
            string[] arguments =
                [.. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries), $"-t{threads}", "-o", output, target, reads];
            try
            {
                var cost = Cost.Measure(program, arguments, timeLimit);
                report.WriteRun($"{label} {flags}", cost, baseline, scorer.Score(File.ReadLines(output).Select(PafLine.Parse)));
                return cost;
            }
            catch (CompareException error)
            {
                _anyFailed = true;
                report.WriteFailure($"{label} {flags}");
                Console.Error.WriteLine($"compare: {chosen.Name}: {error.Message}");
                return null;
            }
            finally
            {
                File.Delete(output);
            }
        }
    }
}
