using System.Security.Cryptography;
using System.Text.Json;
using Blend.Compare.Inputs;
using Blend.Compare.Running;
using Blend.Compare.Scoring;

namespace Blend.Compare;

/// <summary>What is done about minimap2, the peer, which takes most of the time. Its results are kept beside each input.</summary>
internal enum PeerUse
{
    Run,
    Reuse,
    Only,
    None,
}

/// <summary>Runs cases, one program at a time so that neither slows the other.</summary>
internal sealed class Comparison(Lazy<string> blend, InputCache inputs)
{
    public const string Peer = "minimap2";

    // The arguments are the output, the threads, and then minimap2's own.
    private const string SortingPeer = "set -o pipefail; minimap2 \"${@:2}\" | samtools sort -@$1 -o \"$0\" && samtools index -@$1 \"$0\"";

    private readonly Dictionary<Case, CaseFigures[]> _done = [];
    private readonly Lazy<string> _blendChecksum = new(() => Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(blend.Value))));

    // Cases that differ only in minimap2's flags follow each other, and share Blend's run.
    private (string Command, ScoredRun Run)? _lastRun;

    public string Blend => blend.Value;

    public required double Scale { get; init; }

    public required int Threads { get; init; }

    public required TimeSpan TimeLimit { get; init; }

    public required PeerUse PeerUse { get; init; }

    /// <summary>Extra flags for Blend, for a row each.</summary>
    public required IReadOnlyList<string> Sweep { get; init; }

    /// <summary>The folder of real signal, if one was given.</summary>
    public required string? DataFolder { get; init; }

    /// <summary>The folder of the Python wheel.</summary>
    public required string BindingsFolder { get; init; }

    public string ThreadFlag => $"-t{Threads}";

    public string Version(string program) => Programs.Run(program, ["--version"], TimeLimit).Split('\n')[0];

    public InputFiles Prepare(Dataset input) => inputs.Prepare(input.Scaled(Scale));

    /// <summary>The starts of the command lines of an untimed table: Blend in each of these modes, and then minimap2.</summary>
    public IEnumerable<string[]> Mappers(params string[][] modes) =>
        Sweep.SelectMany(extra => modes.Select(mode => (string[])[Blend, .. mode, .. Words(extra)]))
            .Concat(PeerUse == PeerUse.None ? [] : [[Peer]]);

    public void Map(string[] mapper, string flags, InputFiles files, string output) =>
        Programs.Run(mapper[0], [.. Words(flags), .. mapper[1..], ThreadFlag, "-o", output, files.Genome, .. files.Reads], TimeLimit);

    /// <summary>Runs a command with its stdout in a file, and returns its log.</summary>
    public string Execute(string[] command, string output) => Programs.RunInto(output, command, TimeLimit);

    /// <summary>Times a command some times, with its stdout in a file. The least CPU time comes first.</summary>
    public Cost[] Time(string[] command, string output, int runs = 1) =>
    [
        .. Enumerable.Range(0, runs).Select(_ => Cost.Measure(Programs.Into(output, command), Threads, TimeLimit))
            .OrderBy(run => run.Total.Cpu),
    ];

    /// <summary>What another program took to write <paramref name="output"/>: now, or the last time if that may be reused.</summary>
    public Cost PeerCost(string output, Func<Cost> measure)
    {
        string costFile = $"{output}.json";
        if (PeerUse is PeerUse.Run or PeerUse.Only || !File.Exists(costFile))
        {
            File.Delete(costFile);
            File.WriteAllText(costFile, JsonSerializer.Serialize(measure()));
        }
        return JsonSerializer.Deserialize<Cost>(File.ReadAllText(costFile));
    }

    /// <summary>Keeps a row's cells beside its input, so that the summary shows the same runs as the tables that it draws on.</summary>
    public void Keep(Dataset input, string row, Dictionary<string, string> cells) =>
        File.WriteAllText(RowPath(input, row), JsonSerializer.Serialize(cells));

    /// <summary>The cells that were last kept for this executable and these settings, if any.</summary>
    public Dictionary<string, string>? Kept(Dataset input, string row) => RowPath(input, row) is var path && File.Exists(path)
        ? JsonSerializer.Deserialize<Dictionary<string, string>>(File.ReadAllText(path))
        : null;

    /// <summary>A case's cells as last measured for this executable, or else as measured now.</summary>
    public Dictionary<string, string> Recall(Case chosen) => Kept(chosen.Input, RowName(chosen)) ?? Run(chosen, isTimed: true)[0].Cells;

    public CaseFigures[] Run(Case chosen, bool isTimed)
    {
        if (_done.TryGetValue(chosen, out CaseFigures[]? rows))
            return rows;

        InputFiles files = Prepare(chosen.Input);
        IScorer scorer = chosen.ScorerFor(files);
        ScoredRun? peer = chosen.PeerFlags is null || PeerUse == PeerUse.None ? null : RunPeer(chosen.PeerFlags);
        rows = PeerUse == PeerUse.Only ? [] : [.. Sweep.Select(extra => RunBlend($"{chosen.Flags} {extra}".Trim()))];
        if (rows.Length > 0)
            Keep(chosen.Input, RowName(chosen), rows[0].Cells);
        return _done[chosen] = rows;

        ScoredRun RunPeer(string flags)
        {
            string name = InputCache.Digest($"{flags} {Threads} {chosen.IsSorted} {Version(Peer)}");
            string output = Output($"{Peer}-{name}");
            string[] arguments = Arguments(flags, chosen.Input is DraftAssembly ? [files.ReadEnds] : files.Reads);
            string[] program = chosen.IsSorted ? ["bash", "-c", SortingPeer, output, $"{Threads}"] : [Peer, "-o", output];
            return Judge(PeerCost(output, () => Measure([.. program, .. arguments])), output);
        }

        CaseFigures RunBlend(string flags)
        {
            string output = Output("blend");
            string[] sorting = chosen.IsSorted ? ["--sort"] : [];
            string[] command = [Blend, .. Arguments(flags, files.Reads), .. sorting, "-o", output];
            if (_lastRun?.Command != string.Join(' ', command))
                _lastRun = (string.Join(' ', command), Judge(Measure(command), output));
            ScoredRun ours = _lastRun!.Value.Run;
            if (peer?.Findings is { } theirs)
                File.WriteAllLines($"{files.Folder}/missed.txt", theirs.Except(ours.Findings!));
            return new(chosen with { Input = chosen.Input.Scaled(Scale), Flags = flags }, scorer.Columns, ours, peer, files.Folder);
        }

        string Output(string name) => $"{files.Folder}/{name}.{(chosen.IsSorted ? "bam" : "paf")}";

        string[] Arguments(string flags, IEnumerable<string> reads) =>
        [
            .. Words(flags).Select(word => word == InputFiles.GenesName ? files.Genes : word),
            ThreadFlag, chosen.IsOverlap ? files.Reads[0] : files.Genome, .. reads,
        ];

        Cost Measure(string[] command) =>
            isTimed ? Cost.MeasureSteadily(command, Threads, TimeLimit) : Cost.Measure(command, Threads, TimeLimit);

        ScoredRun Judge(Cost cost, string output)
        {
            IEnumerable<PafLine> records = chosen.IsSorted ? PafLine.ReadSam(output) : PafLine.Read(output);
            return new(cost, scorer.Score(records), (scorer as IFinder)?.Findings(records));
        }
    }

    public static string[] Words(string flags) => flags.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static string RowName(Case chosen) => $"{chosen.Flags} / {chosen.PeerFlags}";

    private string RowPath(Dataset input, string row)
    {
        string peer = PeerUse == PeerUse.None ? "" : Version(Peer);
        string name = InputCache.Digest($"{row} {_blendChecksum.Value} {peer} {Threads} {string.Join('/', Sweep)}");
        return $"{Prepare(input).Folder}/row-{name}.json";
    }
}
