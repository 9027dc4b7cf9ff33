using System.Text;
using Blend.Files;
using Blend.Reading;
using Blend.Sequences;

namespace Blend.Sketches.Identity;

/// <summary>Maps the queries to all reference files as to one, and writes PAF.</summary>
internal sealed class PafReport(SketchRun run, SkipOptions skipping, QueryFileMapper mapper)
{
    // PAF's value for a quality that is not known.
    private const int NoQuality = 255;

    private const int BatchBases = 1_000_000;

    public void Write(ReferenceFiles files, LineOutput output)
    {
        using var reference = new MinmerReference(keepsBases: false);
        SequenceCatalog targets = reference.Index.Catalog;
        TargetSkip? skips = skipping.SkipsAny ? SkipsAmong(ListQueries(), targets) : null;
        while (files.HasMore)
            files.AddNextTo(reference);
        reference.Index.Seal(run.Threads);
        run.Log($"indexed {targets.Count} sequences, {targets.Extents.Total} bases, {reference.Index.Owners.Total} minmer intervals");
        if (targets.FirstDuplicate is >= 0 and int twin)
            run.Warn($"several reference sequences are named {Encoding.UTF8.GetString(targets.Name(twin))}; PAF cannot tell them apart");

        for (int file = 0; file < run.QueryPaths.Count; file++)
            mapper.Map(file, [(reference, WriteLine)], skips);

        void WriteLine(ReadOnlySpan<byte> name, int length, Homology mapping)
        {
            mapping.Place.WritePaf(name, length, targets, mapping.Matches, NoQuality, output.Text)
                .Append("\tid:f:"u8).AppendFixed4(mapping.Identity).Append(mapping.OwnShare >= 0.5 ? "\ttp:A:P"u8 : "\ttp:A:S"u8);
            output.EndLine();
        }
    }

    private TargetSkip SkipsAmong(SequenceCatalog queries, SequenceCatalog targets) => (queryStart, target) =>
    {
        int query = queries.Extents.RangeOf(queryStart);
        return skipping.SkipsSequences(query, queries.Name(query), target, targets.Name(target));
    };

    // A worker is told only where its query starts among all, so the names are read beforehand.
    private SequenceCatalog ListQueries()
    {
        var queries = new SequenceCatalog();
        using var batch = new SequenceBatch();
        foreach (string path in run.QueryPaths)
        {
            if (InputFiles.IsStream(path))
                throw new BlendException($"{InputFiles.DisplayName(path)}: -X, -Y and --lowerTriangular need a file, to read it twice");
            using SequenceReader reader = (run with { Warn = _ => { } }).OpenQueries(path);
            while (reader.Fill(batch, BatchBases))
            {
                for (int i = 0; i < batch.Count; i++)
                    queries.Add(batch[i].Name, batch[i].Bases.Length);
            }
        }
        queries.Seal();
        return queries;
    }
}
