using Blend.Indexing.Loading;
using Blend.Pipeline;
using Blend.Reading;

namespace Blend.Sketches;

/// <summary>The files of a run and how it is carried out, whichever sketch it uses.</summary>
internal sealed record SketchRun(string TargetPath, IReadOnlyList<string> QueryPaths)
{
    /// <summary>Null for standard output.</summary>
    public string? OutputPath { get; init; }

    public int Threads { get; init; } = 3;

    /// <summary>The share of the queries that this process maps.</summary>
    public Shard Shard { get; init; } = Shard.Whole;

    public Action<string> Log { get; init; } = _ => { };

    public Action<string> Warn { get; init; } = _ => { };

    public SequenceReader OpenQueries(string path) => Prepared(SequenceReader.Open(path, Threads));

    /// <summary>The reader is valid while <paramref name="target"/> is.</summary>
    public SequenceReader OpenSequences(TargetFile target) => target.IsSavedIndex
        ? throw new BlendException($"{target.DisplayName}: a saved index holds other seeds than this command needs; give the sequences")
        : Prepared(target.OpenSequences(Threads));

    private SequenceReader Prepared(SequenceReader reader)
    {
        (reader.KeepQualities, reader.Warn) = (false, Warn);
        return reader;
    }
}
