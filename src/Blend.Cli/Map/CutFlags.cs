using Blend.Cli.Parsing;
using Blend.Overlap.Steps;
using Blend.Pipeline;

using static Blend.Cli.Parsing.Flag<Blend.Cli.Map.Settings>;

namespace Blend.Cli.Map;

/// <summary>The flags by which shards divide plain gzip, and the work that an overlap's shards have in common.</summary>
internal static class CutFlags
{
    public static Flag<Settings>[] All { get; } =
    [
        Valued("--cuts", "FILE", "with --shard, read only a part of each gzip query, as FILE tells", null,
            (s, v) => s.Job = s.Job with { CutsPath = v.Text }).Rare(),
        Valued("--cut-into", "INT", "only write the file of --cuts, for INT shards", null,
            (s, v) => s.Job = s.Job with { CutsInto = v.Int(1, Shard.MaxCount) }).Rare(),
        Valued("--step", "STR", "with --shard, do one step of an overlap: choose, sketch, link or overlap", null,
            (s, v) => s.Job = s.Job with { Step = (OverlapStep)v.OneOf([.. Enum.GetValues<OverlapStep>().Select(StepFiles.NameOf)]) })
            .Rare(),
    ];
}
