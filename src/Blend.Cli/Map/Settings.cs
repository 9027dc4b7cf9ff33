using Blend.Alignment;
using Blend.Chaining;
using Blend.Cli.Parsing;
using Blend.Hits;
using Blend.Indexing;
using Blend.Mapping.Search;
using Blend.Runs;
using Blend.Seeding;
using Blend.Writing;

namespace Blend.Cli.Map;

/// <summary>What a command line asks for. Flags change it one by one, starting from a preset.</summary>
internal sealed class Settings(Preset preset) : CommandSettings
{
    public Preset Preset => preset;

    public string PresetName => preset.Name;

    /// <summary>Once off, it stays off whatever -r says later.</summary>
    public bool JoinsLongGaps { get; set; } = true;

    public MapOptions Options { get; set; } = preset.Options;

    public List<string> Warnings { get; } = [];

    /// <summary>How the run is carried out. Its options and paths are filled in last.</summary>
    public MapJob Job { get; set; } = new(preset.Options, "", []);

    /// <summary>Overrides -a and -c, wherever they stand.</summary>
    public bool WritesJunctions { get; set; }

    /// <summary>Turns the cs tag, of either form and wherever it is asked for, into ds.</summary>
    public bool WritesUncertainty { get; set; }

    public string?[] UnmappedPaths { get; } = new string?[2];

    public string? StatsPath { get; set; }

    /// <summary>The names of the reads to explain: none for all reads, or null for no read.</summary>
    public List<string>? Explained { get; set; }

    public bool ShowsAllFlags { get; set; }

    public SeedRequest SeedRequest { get; } = new();

    public bool ChainsThoroughly { get; set; }

    public RepeatOptions Repeats { get => Options.Repeats; set => Options = Options with { Repeats = value }; }

    public RescueOptions Rescue { get => Options.Rescue; set => Options = Options with { Rescue = value }; }

    public ChainOptions Chains { get => Options.Chains; set => Options = Options with { Chains = value }; }

    public SelectionOptions Selection { get => Options.Selection; set => Options = Options with { Selection = value }; }

    public AlignmentOptions Alignment { get => Options.Alignment; set => Options = Options with { Alignment = value }; }

    public Alignment.Scoring Scoring { get => Alignment.Scoring; set => Alignment = Alignment with { Scoring = value }; }

    public OutputOptions Output { get => Options.Output; set => Options = Options with { Output = value }; }

    public SeedOptions Seeds { get => Options.Seeds; set => Options = Options with { Seeds = value }; }
}
