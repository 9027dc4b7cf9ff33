using Blend.Pipeline;

namespace Blend.Cli.Parsing;

internal static class ShardValue
{
    public static Shard AsShard(this FlagValue value) =>
        Shard.Parse(value.Text) ?? throw value.Refuse($"it must be i/N, such as 2/8, with i from 1 to N and N at most {Shard.MaxCount}");
}
