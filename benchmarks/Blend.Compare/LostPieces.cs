using System.CommandLine;
using Blend.Compare.Running;
using Blend.Compare.Scoring;
using Blend.Simulation;

namespace Blend.Compare;

/// <summary>The differential test: lists the true pieces of hard reads that minimap2 aligns and Blend does not.</summary>
internal static class LostPieces
{
    private const int GenomeLength = 4_000_000;

    private static readonly (string Preset, string InMinimap2, ErrorModel Errors)[] Presets =
    [
        ("map-hifi", "map-hifi", ErrorModel.Hifi),
        ("lr:hq", "map-ont -k19 -w19 -U50,500 -g10k", ErrorModel.Q20),
        ("map-ont", "map-ont", ErrorModel.Ont),
        ("map-pb", "map-pb", ErrorModel.Clr),
        ("asm5", "asm5", ErrorModel.Divergence(0.001)),
        ("asm20", "asm20", ErrorModel.Divergence(0.03)),
    ];

    public static Command Command()
    {
        var seed = new Option<ulong>("--seed") { Description = "Chooses the genome and the reads", DefaultValueFactory = _ => 1 };
        var reads = new Option<int>("--reads") { Description = "Reads for each preset", DefaultValueFactory = _ => 1000 };
        var blend = new Option<string>("--blend") { Description = "Try this executable (default: build bin/blend)", HelpName = "path" };
        var command = new Command("lost-pieces", "List the true pieces that minimap2 aligns and Blend does not") { seed, reads, blend };
        command.SetAction(parsed =>
        {
            string program = parsed.GetValue(blend) is { } given ? Programs.Find(given) : Checkout.BuildBlend();
            Run(program, parsed.GetValue(seed), parsed.GetValue(reads));
        });
        return command;
    }

    private static void Run(string blend, ulong seed, int count)
    {
        string peer = Programs.Find("minimap2", "apt-get install minimap2");
        string folder = Directory.CreateDirectory(Checkout.PathOf("artifacts/lost-pieces")).FullName;
        var random = new SeededRandom(seed);
        string genome = Genomes.WithRepeats(random, GenomeLength), reference = Path.Combine(folder, "genome.fa");
        SequenceFiles.WriteFasta(reference, ("genome", genome));
        List<string> table = ["| Preset | True pieces | Blend finds | minimap2 finds | Only minimap2 finds |", "|---|--:|--:|--:|--:|"];
        foreach ((string preset, string inMinimap2, ErrorModel errors) in Presets)
        {
            EventRead[] reads = [.. EventReads.From(random, genome, errors, count)];
            string path = Path.Combine(folder, $"{preset.Replace(':', '-')}.fa");
            SequenceFiles.WriteFasta(path, reads.Select(read => (read.Name, read.Bases)));
            HashSet<(string Read, TruePiece Piece)> ours = Found(blend, preset), theirs = Found(peer, inMinimap2);
            (string Read, TruePiece Piece)[] lost = [.. theirs.Except(ours)];
            foreach ((string read, TruePiece piece) in lost)
                Console.WriteLine($"{preset}\t{read}\t{piece.ReadStart}-{piece.ReadEnd}\t{piece.TargetStart}\tafter {piece.After}");
            table.Add($"| `{preset}` | {reads.Sum(read => read.Pieces.Count)} | {ours.Count} | {theirs.Count} | {lost.Length} |");

            HashSet<(string, TruePiece)> Found(string program, string flags) => PieceScorer.Found(
                reads, Programs.Run(program, ["-t2", "-cx", .. flags.Split(' '), reference, path], TimeSpan.FromHours(1)));
        }
        Console.WriteLine($"\n{string.Join('\n', table)}\n\nThe inputs are in {folder}");
    }
}
