using Blend.Cli.Parsing;

using static Blend.Cli.Parsing.Flag<Blend.Cli.Map.Settings>;

namespace Blend.Cli.Map;

internal static class IndexFlags
{
    public static FlagGroup<Settings> Group { get; } = new("Index",
    [
        Valued("-d", "FILE", "save the index, to give later in place of the target", null,
            (s, v) => s.Job = s.Job with { IndexPath = v.Text }),
        Switch("--idx-no-seq", "save it without the bases, which only alignment needs", s => s.Job = s.Job with { SavesBases = false })
            .Rare(),
        Switch("--idx-preload", "read a saved index into memory in order, for network file systems",
            s => s.Job = s.Job with { PreloadsIndex = true }).Rare(),
        Valued("-I", "NUM", "index about NUM bases in memory at once; the results stay the same",
            s => s.Job.Limit.Bases == long.MaxValue ? "no limit" : FlagValue.Abbreviate(s.Job.Limit.Bases),
            (s, v) => s.Job = s.Job with { Limit = s.Job.Limit with { Bases = v.Size(1) } }),
        Valued("--split-prefix", "PREFIX", "how the paths of temporary files start", s => s.Job.Limit.FilePrefix ?? "$TMPDIR/blend",
            (s, v) => s.Job = s.Job with { Limit = s.Job.Limit with { FilePrefix = v.Text } }).Rare(),
        Valued("--shard", "i/N", "do part i of N of the job", null, (s, v) => s.Job = s.Job with { Shard = v.AsShard() }),
        .. CutFlags.All,
    ]);
}
