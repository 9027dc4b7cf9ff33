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

    // The README's table repeats rows of others, and must show the same runs.
    private readonly Dictionary<Case, CaseFigures[]> _done = [];

    public string Blend => blend.Value;

    public required double Scale { get; init; }

    public required int Threads { get; init; }

    public required TimeSpan TimeLimit { get; init; }

    public required PeerUse PeerUse { get; init; }

    /// <summary>Extra flags for Blend, for a row each.</summary>
    public required IReadOnlyList<string> Sweep { get; init; }

    public string Version(string program) => Programs.Run(program, ["--version"], TimeLimit).Split('\n')[0];

    public InputFiles Prepare(Case chosen) => Prepare(chosen.Input);

    public InputFiles Prepare(Dataset input) => inputs.Prepare(input.Scaled(Scale));

    /// <summary>The starts of the command lines of an untimed table: Blend in each of these modes, and then minimap2.</summary>
    public IEnumerable<string[]> Mappers(params string[][] modes) =>
        Sweep.SelectMany(extra => modes.Select(mode => (string[])[Blend, .. mode, .. Words(extra)]))
            .Concat(PeerUse == PeerUse.None ? [] : [[Peer]]);

    public void Map(string[] mapper, string flags, InputFiles files, string output) =>
        Programs.Run(mapper[0], [.. Words(flags), .. mapper[1..], $"-t{Threads}", "-o", output, files.Genome, .. files.Reads], TimeLimit);

    public CaseFigures[] Run(Case chosen, bool isTimed)
    {
        if (_done.TryGetValue(chosen, out CaseFigures[]? rows))
            return rows;

        InputFiles files = Prepare(chosen);
        IScorer scorer = chosen.ScorerFor(files);
        ScoredRun? peer = chosen.PeerFlags is null || PeerUse == PeerUse.None ? null : RunPeer(chosen.PeerFlags);
        return _done[chosen] = PeerUse == PeerUse.Only ? [] : [.. Sweep.Select(extra => RunBlend($"{chosen.Flags} {extra}".Trim()))];

        ScoredRun RunPeer(string flags)
        {
            string name = InputCache.Digest($"{flags} {Threads} {chosen.IsSorted} {Version(Peer)}");
            string output = Output($"{Peer}-{name}"), costFile = $"{output}.json";
            if (PeerUse != PeerUse.Reuse || !File.Exists(costFile))
            {
                File.Delete(costFile);
                string[] arguments = Arguments(flags, chosen.Input is DraftAssembly ? [files.ReadEnds] : files.Reads);
                string[] program = chosen.IsSorted ? ["bash", "-c", SortingPeer, output, $"{Threads}"] : [Peer, "-o", output];
                File.WriteAllText(costFile, JsonSerializer.Serialize(Measure([.. program, .. arguments])));
            }
            return Judge(JsonSerializer.Deserialize<Cost>(File.ReadAllText(costFile)), output);
        }

        CaseFigures RunBlend(string flags)
        {
            string output = Output("blend");
            string[] sorting = chosen.IsSorted ? ["--sort"] : [];
            ScoredRun ours = Judge(Measure([Blend, .. Arguments(flags, files.Reads), .. sorting, "-o", output]), output);
            if (peer?.Findings is { } theirs)
                File.WriteAllLines($"{files.Folder}/missed.txt", theirs.Except(ours.Findings!));
            return new(chosen with { Input = chosen.Input.Scaled(Scale), Flags = flags }, scorer.Columns, ours, peer, files.Folder);
        }

        string Output(string name) => $"{files.Folder}/{name}.{(chosen.IsSorted ? "bam" : "paf")}";

        string[] Arguments(string flags, IEnumerable<string> reads) =>
        [
            .. Words(flags).Select(word => word == InputFiles.GenesName ? files.Genes : word),
            $"-t{Threads}", chosen.IsOverlap ? files.Reads[0] : files.Genome, .. reads,
        ];

        Cost Measure(string[] command) =>
            isTimed ? Cost.MeasureSteadily(command, Threads, TimeLimit) : Cost.Measure(command, Threads, TimeLimit);

        ScoredRun Judge(Cost cost, string output)
        {
            IEnumerable<PafLine> records = chosen.IsSorted ? PafLine.ReadSam(output) : File.ReadLines(output).Select(PafLine.Parse);
            return new(cost, scorer.Score(records), (scorer as IFinder)?.Findings(records));
        }
    }

    private static string[] Words(string flags) => flags.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
