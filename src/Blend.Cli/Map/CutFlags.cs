using Blend.Cli.Parsing;
using Blend.Pipeline;

using static Blend.Cli.Parsing.Flag<Blend.Cli.Map.Settings>;

namespace Blend.Cli.Map;

/// <summary>The flags by which shards divide plain gzip.</summary>
internal static class CutFlags
{
    public static Flag<Settings>[] All { get; } =
    [
        Valued("--cuts", "FILE", "with --shard, read only a part of each gzip query, as FILE tells", null,
            (s, v) => s.Job = s.Job with { CutsPath = v.Text }).Rare(),
        Valued("--cut-into", "INT", "only write the file of --cuts, for INT shards", null,
            (s, v) => s.Job = s.Job with { CutsInto = v.Int(1, Shard.MaxCount) }).Rare(),
    ];
}
