using Blend.Cli.Map;
using Blend.Hits;
using Blend.Runs;

namespace Blend.Tests.Mapping;

/// <summary>Runs a command line with some of the mapper's shortcuts off, which no flag can ask for.</summary>
internal static class SwitchedRun
{
    public static Row[] RunWith(this Workbench bench, Shortcuts shortcuts, string flags, string reference, params string[] queries)
    {
        Settings settings = MapCommand.Parse([.. flags.Split(' '), reference, .. queries]);
        MapJob job = settings.Job with
        {
            Options = settings.Options with { Shortcuts = shortcuts },
            TargetPath = reference,
            QueryPaths = queries,
            OutputPath = bench.PathOf("switched"),
        };
        job.Run();
        return new Outcome(0, File.ReadAllText(job.OutputPath), "", "").Rows;
    }
}
