using Blend.Cli.Parsing;
using Blend.Seeding;
using Blend.Signal.Mapping;
using Blend.Signal.Models;
using Blend.Signal.Seeding;

using static Blend.Cli.Parsing.Flag<Blend.Cli.Signal.SignalSettings>;

namespace Blend.Cli.Signal;

/// <summary>The flags of the signal commands. Each command takes the groups that apply to it.</summary>
internal static class SignalFlags
{
    private const string ByPreset = "by the preset";

    private static readonly SignalSeedOptions DefaultSeeds = SignalPreset.Sensitive.Seeds(Chemistry.R9);

    private static readonly Flag<SignalSettings> Preset =
        Valued("-x", "PRESET", "values for a size of genome; other options override them",
            s => s.Overlaps ? SignalPreset.Sensitive.Name : "by the reference's size and the pore",
            (s, v) => s.Preset = SignalPreset.All[v.OneOf([.. SignalPreset.All.Select(preset => preset.Name)])]);

    /// <summary>The one option for deciding that a saved index holds.</summary>
    public static Flag<SignalSettings> MaxAnchors { get; } =
        Valued("--max-anchors", "NUM", "seed matches for one decision; frequent seeds give way", _ => ByPreset,
            (s, v) => s.MaxAnchors = v.Int(1, SignalMapOptions.MostAnchors));

    public static FlagGroup<SignalSettings> Reference { get; } = new("Reference",
    [
        Preset,
        Valued("-p", "FILE", "pore model: a table of k-mers and their levels", null, (s, v) => s.ModelPath = v.Text),
        Valued("-d", "FILE", "save the index, to give later in place of the model and the reference", null, (s, v) => s.IndexPath = v.Text),
    ]);

    public static FlagGroup<SignalSettings> Reads { get; } = new("Reads",
    [
        Preset,
        Valued("--pore", "r9|r10", "the kind of pore", _ => "that of the first read",
            (s, v) => s.Pore = v.OneOf("r9", "r10") == 0 ? Chemistry.R9 : Chemistry.R10),
    ]);

    public static FlagGroup<SignalSettings> Seeds { get; } = new("Seeding",
    [
        Valued("-e", "INT", "events in a seed; with --neighbors, in an item",
            s => s.Overlaps ? "by the amount of signal" : ByPreset,
            (s, v) => s.Seeds = s.Seeds with { Events = v.Int(2, SignalSeedOptions.MaxEvents) }),
        Valued("-q", "INT", "bits that an event is quantised to", _ => Chemistry.R9.Coding.Bits,
            (s, v) => s.Seeds = s.Seeds with { Bits = v.Int(2, SignalSeedOptions.MaxBits) }),
        Valued("-w", "INT", "minimizer window; 1 keeps every seed", _ => ByPreset,
            (s, v) => s.Seeds = s.Seeds with { Window = v.Int(1, SeedOptions.MaxWindow) }),
        Valued("--neighbors", "INT", "items joined by SimHash in a seed; 1 hashes exactly", _ => DefaultSeeds.Neighbors,
            (s, v) => s.Seeds = s.Seeds with { Neighbors = v.Int(1, SeedOptions.MaxNeighbors) }),
        Valued("--fixed-bits", "INT", "bits in a SimHash", _ => DefaultSeeds.HashBits,
            (s, v) => s.Seeds = s.Seeds with { HashBits = v.Int(2, SeedOptions.MaxBits) }),
        Valued("--min-step", "NUM", "least change of level that counts, in deviations", _ => ByPore(coding => coding.MinStep),
            (s, v) => s.Seeds = s.Seeds with { MinStep = v.Number(0, SignalSeedOptions.MaxDeviations) }),
        Valued("--fine-range", "NUM", "levels within NUM deviations get narrow buckets", _ => ByPore(coding => coding.FineRange),
            (s, v) => s.Seeds = s.Seeds with { FineRange = v.Number(SignalSeedOptions.MinFineRange, SignalSeedOptions.MaxDeviations) }),
    ]);

    public static FlagGroup<SignalSettings> Chains { get; } = new("Chaining and alignment",
    [
        Valued("-g", "NUM", "longest step in a chain, in events", s => s.Chains.MaxGap,
            (s, v) => s.Chains = s.Chains with { MaxGap = v.Int(1, 100_000) }),
        Valued("-r", "NUM", "largest indel in a chain", s => s.Chains.Bandwidth,
            (s, v) => s.Chains = s.Chains with { Bandwidth = v.Int(0, 100_000) }),
        Valued("-m", "INT", "least chain score", s => s.Chains.MinScore,
            (s, v) => s.Chains = s.Chains with { MinScore = v.Int(1, 1_000_000) }),
        Valued("-s", "INT", "least alignment score",
            s => s.Overlaps ? s.Overlap.MinScore : $"{s.Map.MinScore}, and {s.Map.ScorePerEvent} for each event",
            (s, v) => s.SetMinScore(v.Int(1, 100_000_000))),
    ]);

    public static FlagGroup<SignalSettings> Deciding { get; } = new("Deciding",
    [
        Valued("--chunk-size", "NUM", "samples in a chunk", _ => "one second's", (s, v) => s.ChunkSamples = v.Int(100, 1_000_000)),
        Valued("--max-chunks", "INT", "settle for the best so far after so many chunks", s => s.Map.MaxChunks,
            (s, v) => s.Map = s.Map with { MaxChunks = v.Int(1, 1_000_000) }),
        Valued("--reject-after", "NUM", "give up a read that has no place after so many seconds of signal", null,
            (s, v) => s.RejectSeconds = v.Number(0.1, 10_000)),
        Valued("--confidence", "NUM", "evidence, from 0 to 1, at which a read is decided", s => s.Map.Confidence,
            (s, v) => s.Map = s.Map with { Confidence = v.Number(0, 1) }),
        MaxAnchors,
        Valued("--candidates", "INT", "chains aligned for one decision", s => s.Map.Candidates,
            (s, v) => s.Map = s.Map with { Candidates = v.Int(1, 100_000) }),
    ]);

    public static FlagGroup<SignalSettings> Repeats { get; } = new("Repeats",
    [
        Valued("-f", "INT", "ignore seeds that occur more often", _ => "the top 0.1 %",
            (s, v) => s.Overlap = s.Overlap with { Repeats = s.Overlap.Repeats with { Fixed = v.Int(1, int.MaxValue) } }),
    ]);

    public static FlagGroup<SignalSettings> Abundance { get; } = new("Abundance",
    [
        Valued("--organisms", "FILE", "rows of a sequence's name and its organism's", _ => "each sequence is one",
            (s, v) => s.Abundance = s.Abundance with { OrganismsPath = v.Text }),
        Switch("--all-reads", "add rows for unassigned and unmapped reads; shares are then of all reads",
            s => s.Abundance = s.Abundance with { ListsAllReads = true }),
        Valued("--interval", "NUM", "counted reads between two estimates", s => s.Until.Interval,
            (s, v) => s.Until = s.Until with { Interval = v.Int(1, int.MaxValue) }),
        Switch("--trace", "write every estimate, not only the last", s => s.Abundance = s.Abundance with { Traces = true }),
        Switch("--until", "stop once the estimates are stable", s => s.Abundance = s.Abundance with { StopsWhenStable = true }),
        Valued("--estimates", "INT", "stable means that the last so many estimates agree", s => s.Until.Estimates,
            (s, v) => s.Until = s.Until with { Estimates = v.Int(2, 1000) }),
        Valued("--tolerance", "NUM", "to within this much of each share's mean", s => s.Until.Tolerance,
            (s, v) => s.Until = s.Until with { Tolerance = v.Number(0, 1) }),
    ]);

    public static FlagGroup<SignalSettings> General { get; } = new("General",
    [
        Valued("-o --output", "FILE", "write to FILE instead of standard output", null, (s, v) => s.OutputPath = v.Text),
        Valued("-t --threads", "INT", "threads", s => s.Job.Threads, (s, v) => s.Job = s.Job with { Threads = v.Int(1, 1024) }),
        .. CommonFlags.For<SignalSettings>(),
    ]);

    private static string ByPore(Func<LevelCoding, double> value) =>
        FormattableString.Invariant($"R9 {value(Chemistry.R9.Coding)}, R10 {value(Chemistry.R10.Coding)}");
}
