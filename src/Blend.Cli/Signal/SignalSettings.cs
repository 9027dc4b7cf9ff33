using Blend.Chaining;
using Blend.Cli.Parsing;
using Blend.Signal.Abundance;
using Blend.Signal.Mapping;
using Blend.Signal.Models;
using Blend.Signal.Overlap;
using Blend.Signal.Runs;
using Blend.Signal.Seeding;

namespace Blend.Cli.Signal;

/// <summary>What a signal command line asks for. Flags change it one by one; a preset fills in what they leave open.</summary>
internal sealed class SignalSettings(bool overlaps) : CommandSettings
{
    public bool Overlaps => overlaps;

    /// <summary>The preset that -x names. Without one, the reference decides.</summary>
    public SignalPreset? Preset { get; set; }

    public int? MaxAnchors { get; set; }

    public string? ModelPath { get; set; }

    public string? IndexPath { get; set; }

    public string? OutputPath { get; set; }

    public Chemistry? Pore { get; set; }

    public int ChunkSamples { get; set; }

    public double RejectSeconds { get; set; } = double.PositiveInfinity;

    public SignalJob Job { get; set; } = new();

    public SeedChoices Seeds { get; set; } = new();

    public SignalMapOptions Map { get; set; } = new();

    public SignalOverlapOptions Overlap { get; set; } = new();

    public AbundanceRun Abundance { get; set; } = new();

    public UntilOptions Until { get => Abundance.Until; set => Abundance = Abundance with { Until = value }; }

    public ChainOptions Chains
    {
        get => overlaps ? Overlap.Chains : Map.Chains;
        set => (Overlap, Map) = (Overlap with { Chains = value }, Map with { Chains = value });
    }

    /// <summary>A least score that is asked for is the only one, so it lets a read map to a distant relative of its genome.</summary>
    public void SetMinScore(int score) =>
        (Overlap, Map) = (Overlap with { MinScore = score }, Map with { MinScore = score, ScorePerEvent = 0 });

    public SignalPreset PresetFor(Chemistry chemistry, long referenceBases) => Preset ?? SignalPreset.For(chemistry, referenceBases);

    public SignalSeedOptions OverlapSeeds(Chemistry chemistry, long readEvents)
    {
        SignalPreset preset = Preset ?? SignalPreset.Sensitive;
        return Seeds.ApplyTo(preset.Seeds(chemistry) with { Events = preset.OverlapEvents(readEvents) });
    }

    /// <summary>What the command line would change in a saved index's seeds.</summary>
    public SignalSeedOptions SeedsOver(SignalSeedOptions saved) =>
        Seeds.ApplyTo(Preset is null ? saved : saved with { Events = Preset.MapEvents, Window = Preset.Window });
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
