using System.Text;
using Blend.Files;
using Blend.Reading;
using Blend.Runs;
using Blend.Sequences;

namespace Blend.Sketches.Ends;

/// <summary>One whole run of read-end mapping, from the paths of its inputs to its PAF, its links and its scaffolds.</summary>
internal sealed class EndsJob
{
    // One read may be a chimera, but two seldom join the same tips.
    private const int LeastReadsToJoin = 2;

    // With the right settings, even a poor draft takes most ends. A handful of ends says too little for a warning.
    private const double LeastPlacedShare = 0.6;
    private const int FewestEndsToJudge = 20;

    public JemOptions Sketching { get; set; } = new();

    public VoteOptions Voting { get; set; } = new();

    /// <summary>If set, the ends are placed by this preset's chains, and not by sketches.</summary>
    public Preset? Preset { get; set; }

    /// <summary>Where the links go, or null if they are not wanted.</summary>
    public string? LinksPath { get; set; }

    /// <summary>What the names of the scaffolds' files start with, or null if they are not wanted.</summary>
    public string? ScaffoldPrefix { get; set; }

    /// <summary>The fewest reads for which a link is written or joined, if the user has chosen.</summary>
    public int? LeastSupport { get; set; }

    private bool NeedsLinks => LinksPath is not null || ScaffoldPrefix is not null;

    public void Execute(SketchRun run)
    {
        string[] inputs = [run.TargetPath, .. run.QueryPaths];
        string[] scaffoldPaths = ScaffoldPrefix is null ? [] : ScaffoldWriter.PathsOf(ScaffoldPrefix);
        RunFiles.CheckInputs(inputs);
        RunFiles.CheckOutputs(inputs, run.OutputPath, [.. scaffoldPaths.Select(path => ("--scaffolds", path)), ("--links", LinksPath)]);
        using var output = new LineOutput(run.OutputPath);
        using LineOutput? gfa = LinksPath is null ? null : new LineOutput(LinksPath);
        using ScaffoldWriter? scaffolds = ScaffoldPrefix is null ? null : new ScaffoldWriter(ScaffoldPrefix);
        scaffolds?.LoadContigs(run);
        using ContigIndex index = Preset is null
            ? ContigIndex.OfSketches(run, Sketching, Voting)
            : ContigIndex.OfSeeds(run, Preset, Sketching.EndLength, NeedsLinks);
        SequenceCatalog contigs = index.Contigs;
        CheckNames(contigs, run.TargetPath);
        run.Log($"indexed {contigs.Count} contigs, {contigs.Extents.Total} bases, {index.Seeds} seeds");

        LinkCollector? collector = NeedsLinks ? new LinkCollector(contigs) : null;
        MapReads(run, index, output, collector);
        if (collector is not null)
            WriteLinks(run, contigs, collector.Links(), gfa, scaffolds);
        output.Commit();
        gfa?.Commit();
        scaffolds?.Commit();
    }

    private static void WritePaf(SequenceRecord read, ContigHit hit, SequenceCatalog contigs, LineOutput output)
    {
        hit.Place.WritePaf(read.Name, read.Bases.Length, contigs, hit.Place.QuerySpan * hit.Identity, hit.Quality, output.Text)
            .Append(hit.Part == ReadPart.RightEnd ? "\ten:A:R"u8 : "\ten:A:L"u8);
        if (hit.Trials > 0)
            output.Text.Append("\tnt:i:"u8).Append(hit.Trials);
        output.EndLine();
    }

    private void CheckNames(SequenceCatalog contigs, string path)
    {
        if (!NeedsLinks || contigs.FirstDuplicate is not (>= 0 and int twin))
            return;
        (string name, string format) = (Encoding.UTF8.GetString(contigs.Name(twin)), LinksPath is null ? "AGP" : "GFA");
        throw new BlendException($"{path}: record {twin + 1} ({name}): an earlier record has this name, which {format} forbids");
    }

    private void MapReads(SketchRun run, ContigIndex index, LineOutput output, LinkCollector? collector)
    {
        var pipeline = new RangePipeline<ContigHit>(run.Threads, stride: int.MaxValue, run.Shard);
        long reads = 0, ends = 0, placed = 0;
        foreach (string path in run.QueryPaths)
        {
            using SequenceReader reader = run.OpenQueries(path);
            pipeline.Run(reader, NewWorker, Take);
        }
        run.Log($"{reads} reads, {placed} ends placed of {ends}");
        if (ends >= FewestEndsToJudge && placed < LeastPlacedShare * ends)
        {
            string advice = Preset is null ? "for noisy reads, give -x map-ont or -x map-pb" : "check that -x suits the reads";
            run.Warn($"only {100 * placed / ends} % of the read ends were placed; {advice}. Or the contigs lack much of the sample");
        }

        RangeWork<ContigHit> NewWorker()
        {
            EndMapper mapper = index.NewMapper();
            return (letters, _, _, hits) => mapper.Map(letters, hits);
        }

        void Take(SequenceRecord read, ReadOnlySpan<ContigHit> hits, bool _)
        {
            (reads, ends) = (reads + 1, ends + EndMapper.EndsOf(read.Bases.Length, Sketching.EndLength));
            foreach (ContigHit hit in hits)
            {
                if (hit.Part == ReadPart.Whole)
                    continue;
                WritePaf(read, hit, index.Contigs, output);
                placed++;
            }
            collector?.Add(hits);
        }
    }

    private void WriteLinks(SketchRun run, SequenceCatalog contigs, List<ContigLink> links, LineOutput? gfa, ScaffoldWriter? scaffolds)
    {
        // A shard has too few of the reads to judge by, and its counts must add up with the others'.
        if (run.Shard.IsWhole)
        {
            (links, int repeats) = LinkFilter.Apply(contigs, links);
            run.Log($"{repeats} contigs are repeats, and get no links");
        }
        if (gfa is not null)
            run.Log($"{GfaWriter.Write(contigs, links.Where(link => link.Reads >= (LeastSupport ?? 1)), gfa)} links");
        if (scaffolds is null)
            return;
        long[] lengths = scaffolds.Write(new Scaffolder(contigs, links, LeastSupport ?? LeastReadsToJoin).Build());
        long before = ScaffoldWriter.N50(Enumerable.Range(0, contigs.Count).Select(contig => (long)contigs.Length(contig)));
        run.Log($"{lengths.Length} scaffolds; the N50 was {before} and is {ScaffoldWriter.N50(lengths)}");
    }
}
