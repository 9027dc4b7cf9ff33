using Blend.Files;

namespace Blend.Sketches.Identity;

/// <summary>One whole run of identity mapping, from the paths of its inputs to its lines.</summary>
internal sealed record IdentityJob(SketchRun Run, IReadOnlyList<string> ReferencePaths)
{
    public MinmerChoice Sketching { get; init; } = new();

    public SearchOptions Search { get; init; } = new();

    public MergeOptions Merging { get; init; } = new();

    public SkipOptions Skipping { get; init; } = new();

    /// <summary>Null to write PAF.</summary>
    public SummaryOptions? Summary { get; init; }

    /// <summary>Where the references' index is saved, or null.</summary>
    public string? SavePath { get; init; }

    /// <summary>The files that listed the inputs, which no output may replace either.</summary>
    public IReadOnlyList<string> ListPaths { get; init; } = [];

    public void Execute()
    {
        CheckFiles();
        // Opened first, so that a path that cannot be written shows before the long work.
        using LineOutput? output = Run.QueryPaths.Count == 0 ? null : new LineOutput(Run.OutputPath);
        using LineOutput? matrix = Summary?.MatrixPath is { } matrixPath ? new LineOutput(matrixPath) : null;
        if (SavePath is not null)
        {
            using ReferenceFiles unsaved = Open(ReferencePaths);
            Run.Log($"saved the index of {MinmerFileWriter.Save(unsaved, SavePath)} files: {unsaved.Minmers}");
        }
        if (output is null)
            return;

        using ReferenceFiles references = Open(SavePath is null ? ReferencePaths : [SavePath]);
        MinmerOptions minmers = references.Minmers;
        Run.Log(minmers.ToString());
        if (minmers.SketchSize * minmers.SurvivingShare(Search.LeastIdentity) < 2 * OverlapFilter.FewestShared)
            Run.Warn("the sketch is too small to find every segment near --pi; raise that, or index with a lower -k or a higher -J or -s");
        // A mapping hides whatever else is placed within its span, such as an inversion. A summary must count that too.
        MergeOptions merging = Summary is null ? Merging : Merging with { LongestGap = Merging.LongestGap ?? minmers.ShortestQuery };
        var mapper = new QueryFileMapper(Run, minmers, Search, merging);
        if (Summary is null)
            new PafReport(Run, Skipping, mapper).Write(references, output);
        else
            new SummaryReport(Run, Skipping, mapper, Summary).Write(references, output, matrix);
        output.Commit();
        matrix?.Commit();
        mapper.LogTotals();
    }

    private ReferenceFiles Open(IEnumerable<string> paths) => new(Run, paths, Sketching, Search.LeastIdentity);

    private void CheckFiles()
    {
        string[] inputs = [.. ReferencePaths, .. Run.QueryPaths];
        RunFiles.CheckInputs(inputs);
        inputs = [.. inputs, .. ListPaths];
        if (Run.QueryPaths.Count == 0)
        {
            RunFiles.CheckSpares("--saveIndex", SavePath, inputs);
            return;
        }
        RunFiles.CheckOutputs(inputs, Run.OutputPath, ("--saveIndex", SavePath), ("--matrix", Summary?.MatrixPath));
        if (SavePath is not null && InputFiles.IsStream(SavePath))
            throw new BlendException($"--saveIndex {SavePath} must be a regular file when there are queries, which are mapped to it");
    }
}
