using Blend.Cli.Parsing;
using Blend.Files;
using Blend.Reading;
using Blend.Sketches;
using Blend.Sketches.Identity;

namespace Blend.Cli.Sketches;

/// <summary>What the command line of <c>blend ani</c> has asked for.</summary>
internal sealed class AniSettings : SketchSettings
{
    public MinmerChoice Sketching { get; set; } = new();

    /// <summary>Null for the default, which is lower for a summary.</summary>
    public double? LeastIdentity { get; set; }

    public SearchOptions Search { get; set; } = new();

    public MergeOptions Merging { get; set; } = new();

    public SkipOptions Skipping { get; set; } = new();

    public bool Summarises { get; set; }

    public SummaryOptions Summary { get; set; } = new();

    public string? SavePath { get; set; }

    /// <summary>The references that flags name. If there are any, every other file is a query.</summary>
    public List<(string Path, bool IsList)> References { get; } = [];

    public List<(string Path, bool IsList)> Queries { get; } = [];

    /// <summary>Reads the lists, and starts the log.</summary>
    public IdentityJob ToJob(Invocation invocation)
    {
        string[] lists = [.. References.Concat(Queries).Where(file => file.IsList).Select(file => file.Path)];
        RunFiles.CheckInputs(lists);
        string[] references = References.Count > 0 ? [.. Expanded(References)] : [.. Paths.Take(1)];
        string[] queries = [.. ReadFiles.Expand([.. Paths.Skip(References.Count > 0 ? 0 : 1), .. Expanded(Queries)])];
        bool onlySaves = SavePath is not null && references.Length > 0 && queries.Length == 0;
        if (onlySaves)
            RefuseAllBut("without queries", "--saveIndex", "-r", "--rl", "--summary", "--pi", "-k", "-s", "-J", "--dense", "-t", "-v");
        else if (references.Length == 0 || queries.Length == 0)
            throw NoFile("ani", lacksTarget: references.Length == 0);

        SketchRun run = Start(invocation, Summarises ? "summary" : "mapping", references[0], queries);
        return new IdentityJob(run, references)
        {
            Sketching = Sketching,
            Search = Search with { LeastIdentity = LeastIdentity ?? (Summarises ? SummaryOptions.LeastIdentity : Search.LeastIdentity) },
            Merging = Merging,
            Skipping = Skipping,
            Summary = Summarises ? Summary : null,
            SavePath = SavePath,
            ListPaths = lists,
        };
    }

    private static IEnumerable<string> Expanded(List<(string Path, bool IsList)> files) =>
        files.SelectMany(file => file.IsList ? ReadList(file.Path) : [file.Path]);

    // A path may hold spaces. Only a tab ends it, so that a table may serve whose first column has the paths.
    private static List<string> ReadList(string path)
    {
        List<string> paths = [];
        using var table = new TableReader(path, "a list of files");
        while (table.NextRow())
        {
            paths.Add(table.IsSplitAtSpaces ? table.TextFrom(0) : table.Text(0));
            try
            {
                InputFiles.CheckReadable(paths[^1]);
            }
            catch (BlendException fault)
            {
                throw table.RowFault(paths is [['>' or '@', ..]] ? "this is a sequence file, not a list of files" : fault.Message);
            }
        }
        return paths.Count > 0 ? paths : throw table.Fault("the list names no file");
    }
}
