using System.Text;
using Blend.Reading;
using Blend.Sequences;

namespace Blend.Sketches.Ends;

/// <summary>One whole run of read-end mapping, from the paths of its inputs to its PAF and GFA.</summary>
internal sealed record EndsJob(SketchRun Run, JemOptions Sketching, VoteOptions Voting)
{
    private const int ContigStride = 200_000;

    /// <summary>Where the links go, or null if they are not wanted.</summary>
    public string? LinksPath { get; init; }

    /// <summary>The fewest reads for which a link is written.</summary>
    public int LeastSupport { get; init; } = 1;

    public void Execute()
    {
        Run.CheckFiles(LinksPath);
        using var output = new LineOutput(Run.OutputPath);
        using LineOutput? linksOutput = LinksPath is null ? null : new LineOutput(LinksPath);
        using var index = new SketchIndex<JemEntry>();
        LoadContigs(index);

        ContigLinks? links = linksOutput is null ? null : new ContigLinks(index.Catalog);
        var pipeline = new RangePipeline<EndHit>(Run.Threads, stride: int.MaxValue, Run.Shard);
        long reads = 0, placed = 0;
        foreach (string path in Run.QueryPaths)
        {
            using SequenceReader reader = Run.OpenQueries(path);
            pipeline.Run(reader, () => NewWorker(index), (read, hits, _) =>
            {
                foreach (EndHit hit in hits)
                    Write(read, hit, index.Catalog, output);
                if (hits is [EndHit left, EndHit right])
                    links?.Add(left, right);
                (reads, placed) = (reads + 1, placed + hits.Length);
            });
        }
        int? linked = links?.Write(linksOutput!, LeastSupport);
        output.Commit();
        linksOutput?.Commit();
        Run.Log($"{reads} reads, {placed} ends placed{(linked is null ? "" : $", {linked} links")}");
    }

    private void LoadContigs(SketchIndex<JemEntry> index)
    {
        index.Load(Run, ContigStride, () => new JemSketcher(Sketching).SketchContig);
        SequenceCatalog contigs = index.Catalog;
        if (LinksPath is not null && contigs.FirstDuplicate is >= 0 and int twin)
        {
            string name = Encoding.UTF8.GetString(contigs.Name(twin));
            throw new BlendException($"{Run.TargetPath}: record {twin + 1} ({name}): an earlier record has this name, which GFA forbids");
        }
        Run.Log($"indexed {contigs.Count} contigs, {contigs.Extents.Total} bases, {index.Owners.Total} minimizers");
    }

    private RangeWork<EndHit> NewWorker(SketchIndex<JemEntry> index)
    {
        var mapper = new EndMapper(index, Sketching, Voting);
        return (letters, _, _, hits) => mapper.Map(letters, hits);
    }

    private void Write(SequenceRecord read, EndHit hit, SequenceCatalog contigs, LineOutput output)
    {
        double matches = hit.Place.QuerySpan * Math.Pow(hit.Agreement, 1.0 / Sketching.KmerLength);
        hit.Place.WritePaf(read.Name, read.Bases.Length, contigs, matches, hit.Quality, output.Text)
            .Append(hit.IsRightEnd ? "\ten:A:R"u8 : "\ten:A:L"u8).Append("\tnt:i:"u8).Append(hit.Votes);
        output.EndLine();
    }
}
