using Blend.Cli.Parsing;
using Blend.Overlap.Steps;
using Blend.Pipeline;
using Blend.Seeding;

using static Blend.Cli.Parsing.Flag<Blend.Cli.Map.Settings>;

namespace Blend.Cli.Map;

internal static class IndexFlags
{
    public static FlagGroup<Settings> Group { get; } = new("Index",
    [
        Valued("-d", "FILE", "save the index, to give later in place of the target", null,
            (s, v) => s.Job = s.Job with { IndexPath = v.Text }),
        Switch("--idx-no-seq", "save it without the bases, which only alignment needs", s => s.Job = s.Job with { SavesBases = false }),
        Switch("--idx-preload", "read a saved index into memory in order, for network file systems",
            s => s.Job = s.Job with { PreloadsIndex = true }),
        Valued("-I", "NUM", "index about NUM bases in memory at once; the results stay the same",
            s => s.Job.Limit.Bases == long.MaxValue ? "no limit" : FlagValue.Abbreviate(s.Job.Limit.Bases),
            (s, v) => s.Job = s.Job with { Limit = s.Job.Limit with { Bases = v.Size(1) } }),
        Valued("--split-prefix", "PREFIX", "how the paths of temporary files start", s => s.Job.Limit.FilePrefix ?? "$TMPDIR/blend",
            (s, v) => s.Job = s.Job with { Limit = s.Job.Limit with { FilePrefix = v.Text } }),
        Valued("--shard", "i/N", "do part i of N of the job", null, (s, v) => s.Job = s.Job with { Shard = v.AsShard() }),
        Valued("--cuts", "FILE", "with --shard, read only a part of each gzip query, as FILE tells", null,
            (s, v) => s.Job = s.Job with { CutsPath = v.Text }),
        Valued("--cut-into", "INT", "only write the file of --cuts, for INT shards", null,
            (s, v) => s.Job = s.Job with { CutsInto = v.Int(1, Shard.MaxCount) }),
        Valued("--step", "STR", "with --shard, do one step of an overlap: choose, sketch, link or overlap", null,
            (s, v) => s.Job = s.Job with { Step = (OverlapStep)v.OneOf([.. Enum.GetValues<OverlapStep>().Select(StepFiles.NameOf)]) }),
    ]);

    /// <summary>minimap2 takes Blend's index for FASTA without sequences, so it maps nothing to it, and yet succeeds.</summary>
    public static void ChooseFormat(Settings settings, bool isCalledMinimap2)
    {
        bool isNamedMmi = settings.Job.IndexPath?.EndsWith(".mmi", StringComparison.OrdinalIgnoreCase) == true;
        if (settings.Job.IndexPath is { } path && isNamedMmi != isCalledMinimap2)
        {
            settings.Warnings.Add($"{path} will hold Blend's index, to which minimap2 would map nothing; "
                + (isNamedMmi ? "name it .idx, or run Blend through a link called minimap2" : "name it .mmi to get one for both"));
        }
        if (!isNamedMmi || !isCalledMinimap2)
            return;
        // The presets for short and for spliced reads need not know minimap2's seeds otherwise.
        SeedOptions usual = settings.Preset.Options.Seeds.StandsFor
            ?? (settings.Preset.Options.Splice.IsOn ? SeedOptions.Minimizers(15, 5) : SeedOptions.Minimizers(21, 11));
        SeedRequest given = settings.SeedRequest;
        bool compresses = given.CompressHomopolymers || usual.CompressHomopolymers;
        var seeds = SeedOptions.Minimizers(given.Length ?? usual.ItemLength, given.Window ?? usual.Window, compresses);
        settings.Job = settings.Job with { MmiSeeds = seeds };
    }
}
