using Blend.Chaining;
using Blend.Cli.Logging;
using Blend.Signal.Abundance;
using Blend.Signal.Mapping;
using Blend.Signal.Models;
using Blend.Signal.Overlap;
using Blend.Signal.Runs;
using Blend.Signal.Seeding;

namespace Blend.Cli.Signal;

/// <summary>What a signal command line asks for. Flags change it one by one, starting from a preset.</summary>
internal sealed class SignalSettings(SignalPreset preset, bool overlaps)
{
    public SignalPreset Preset => preset;

    public bool Overlaps => overlaps;

    public bool NamesPreset { get; init; }

    /// <summary>Whether the command line sets the budget of anchors, which otherwise comes from a saved index.</summary>
    public bool ChoosesAnchors { get; init; }

    public List<string> Paths { get; } = [];

    public string? ModelPath { get; set; }

    public string? IndexPath { get; set; }

    public string? OutputPath { get; set; }

    public Chemistry? Pore { get; set; }

    public int ChunkSamples { get; set; }

    public bool ShowsHelp { get; set; }

    public Verbosity Verbosity { get; set; } = Verbosity.Progress;

    public SignalJob Job { get; set; } = new();

    public SeedChoices Seeds { get; set; } = new();

    public SignalMapOptions Map { get; set; } = preset.MapOptions;

    public SignalOverlapOptions Overlap { get; set; } = new();

    public AbundanceRun Abundance { get; set; } = new();

    public SearchOptions Search { get => Map.Search; set => Map = Map with { Search = value }; }

    public DecisionOptions Decision { get => Map.Decision; set => Map = Map with { Decision = value }; }

    public UntilOptions Until { get => Abundance.Until; set => Abundance = Abundance with { Until = value }; }

    public ChainOptions Chains
    {
        get => overlaps ? Overlap.Chains : Search.Chains;
        set => (Overlap, Search) = (Overlap with { Chains = value }, Search with { Chains = value });
    }

    public int MinScore
    {
        get => overlaps ? Overlap.MinScore : Decision.MinScore;
        set => (Overlap, Decision) = (Overlap with { MinScore = value }, Decision with { MinScore = value });
    }

    public SignalSeedOptions SeedsFor(Chemistry chemistry, long readEvents = 0)
    {
        int events = overlaps ? preset.OverlapEvents(readEvents) : preset.MapEvents;
        return Seeds.ApplyTo(new SignalSeedOptions(chemistry.Coding, events, preset.Window));
    }

    /// <summary>What the command line would change in a saved index's seeds.</summary>
    public SignalSeedOptions SeedsOver(SignalSeedOptions saved) =>
        Seeds.ApplyTo(NamesPreset ? saved with { Events = preset.MapEvents, Window = preset.Window } : saved);
}

/// <summary>The seed values that flags gave. They wait until the pore is known, on which the others depend.</summary>
internal sealed record SeedChoices(
    int? Events = null, int? Bits = null, int? Window = null, int? Neighbors = null, int? HashBits = null,
    double? MinStep = null, double? FineRange = null)
{
    public SignalSeedOptions ApplyTo(SignalSeedOptions seeds)
    {
        LevelCoding coding = seeds.Coding;
        coding = new LevelCoding(coding.Filter, MinStep ?? coding.MinStep, FineRange ?? coding.FineRange, Bits ?? coding.Bits);
        return new SignalSeedOptions(
            coding, Events ?? seeds.Events, Window ?? seeds.Window, Neighbors ?? seeds.Neighbors, HashBits ?? seeds.HashBits);
    }
}
