using Blend.Cli.Parsing;
using Blend.Seeding;
using Blend.Sketches.Identity;

using static Blend.Cli.Parsing.Flag<Blend.Cli.Sketches.AniSettings>;

namespace Blend.Cli.Sketches;

/// <summary>Identity mapping with minmers. Its options are MashMap's wherever MashMap has them.</summary>
internal static class AniCommand
{
    private static readonly string[] FilterNames = ["map", "one-to-one", "none"];

    private static readonly FlagGroup<AniSettings>[] Groups =
    [
        new("Sketching",
        [
            Valued("--pi --perc_identity", "NUM", "least identity of a segment, in percent",
                s => $"{100 * s.Search.LeastIdentity:F0}; {100 * SummaryOptions.LeastIdentity:F0} with --summary",
                (s, v) => s.LeastIdentity = v.Number(50, 100) / 100),
            Switch("-K --dropLowMapId", "also drop segments that miss --pi by no more than sampling error",
                s => s.Search = s.Search with { IsStrict = true }),
            Valued("-s --segLength", "NUM", "segment length; queries down to a fifth of it are mapped",
                _ => MinmerChoice.UsualSegmentLength,
                (s, v) => s.Sketching = s.Sketching with
                {
                    SegmentLength = v.Int(MinmerOptions.MinSegmentLength, MinmerOptions.MaxSegmentLength),
                }),
            Valued("-k --kmer", "INT", "k-mer length", _ => "19, or down to 16 for a low --pi",
                (s, v) => s.Sketching = s.Sketching with { KmerLength = v.Int(MinmerOptions.MinKmerLength, SeedOptions.MaxItemLength) }),
            Valued("-J --sketchSize", "INT", "k-mers in a segment's sketch", _ => "from --pi, -k and -s",
                (s, v) => s.Sketching = s.Sketching with { SketchSize = v.Int(OverlapFilter.FewestShared, MinmerOptions.MaxSketchSize) }),
            Switch("--dense", "double the sketch, for closer estimates", s => s.Sketching = s.Sketching with { IsDense = true }),
            Valued("--kmerComplexity", "NUM", "skip segments with a smaller share of distinct k-mers", s => s.Search.LeastComplexity,
                (s, v) => s.Search = s.Search with { LeastComplexity = v.Number(0, 1) }),
        ]),
        new("Merging and filtering",
        [
            Valued("-f --filter_mode", "MODE", "map (best for the query), one-to-one (and for the reference) or none", _ => FilterNames[0],
                (s, v) => s.Search = s.Search with { Filter = (MappingFilter)v.OneOf(FilterNames) }),
            Valued("-n --numMappingsForSegment", "INT", "mappings that the filter keeps for each stretch", s => s.Search.Kept,
                (s, v) => s.Search = s.Search with { Kept = v.Int(1, 10_000) }),
            Valued("-c --chainGap", "NUM", "longest gap between merged segments", _ => "one segment; a fifth with --summary",
                (s, v) => s.Merging = s.Merging with { LongestGap = v.Int(0, int.MaxValue) }),
            Valued("-l --blockLength", "NUM", "drop mappings that span less of the query", s => s.Merging.ShortestMapping,
                (s, v) => s.Merging = s.Merging with { ShortestMapping = v.Int(0, int.MaxValue) }),
            Switch("-M --noMerge", "write each segment by itself", s => s.Merging = s.Merging with { Merges = false }),
            Switch("--noSplit", "map each query as a whole", s => s.Merging = s.Merging with { Splits = false }),
        ]),
        new("All against all",
        [
            Switch("-X --skipSelf", "skip the target of the query's name; with --summary, the same file",
                s => s.Skipping = s.Skipping with { Self = true }),
            Valued("-Y --skipPrefix", "CHAR", "skip targets whose name is the query's up to the last CHAR", null,
                (s, v) => s.Skipping = s.Skipping with
                {
                    PrefixEnd = v.Text is [> ' ' and <= '~' and char end] ? (byte)end : throw v.Refuse("it must be one ASCII character"),
                }),
            Switch("--lowerTriangular", "map the ith query only to targets before the ith; with --summary, files",
                s => s.Skipping = s.Skipping with { UpperTriangle = true }),
        ]),
        new("Comparing genomes",
        [
            Switch("--summary", "write each pair of files' identity and aligned fraction instead of PAF", s => s.Summarises = true),
            Valued("--minFraction", "NUM", "least aligned fraction for which an identity is given", s => s.Summary.LeastFraction,
                (s, v) => s.Summary = s.Summary with { LeastFraction = v.Number(0, 1) }),
            Valued("--matrix", "FILE", "also write the identities as a matrix", null,
                (s, v) => s.Summary = s.Summary with { MatrixPath = v.Text }),
        ]),
        new("Search",
        [
            Valued("--hgFilterAniDiff", "NUM", "also score places this many points below the best", s => 100 * s.Search.IdentitySlack,
                (s, v) => s.Search = s.Search with { IdentitySlack = v.Number(0, 100) / 100 }),
            Valued("--hgFilterConf", "NUM", "confidence, in percent, needed to discard a place unscored", s => 100 * s.Search.Confidence,
                (s, v) => s.Search = s.Search with { Confidence = v.Number(50, 100) / 100 }),
            Switch("--noHgFilter", "turn the hypergeometric filter off", s => s.Search = s.Search with { UsesOverlapFilter = false }),
            Valued("--max-visits", "INT", "most index entries visited for each k-mer of a sketch", s => s.Search.VisitsPerKmer,
                (s, v) => s.Search = s.Search with { VisitsPerKmer = v.Int(1, 100_000) }),
        ]),
        new("Input and output",
        [
            Valued("-r --ref", "FILE", "a reference file or saved index, in place of the first argument; may be repeated", null,
                (s, v) => s.References.Add((v.Text, IsList: false))),
            Valued("--rl --refList", "FILE", "a list of reference files, one a line", null,
                (s, v) => s.References.Add((v.Text, IsList: true))),
            Valued("-q --query", "FILE", "a query file; may be repeated", null, (s, v) => s.Queries.Add((v.Text, IsList: false))),
            Valued("--ql --queryList", "FILE", "a list of query files", null, (s, v) => s.Queries.Add((v.Text, IsList: true))),
            Valued("--saveIndex", "FILE", "save the references' index, to be given in their place later", null,
                (s, v) => s.SavePath = v.Text),
            .. SketchSettings.RunFlags<AniSettings>(),
        ]),
    ];

    public static Subcommand Command { get; } = Subcommand.Of(
        "ani", "place sequences and estimate their identity, or compare whole genomes", Groups, () => new AniSettings(), Run,
        usage: """
            Usage: blend ani [options] <reference.fa> <queries.fa> [more queries...]
            Writes PAF whose id:f tag is estimated from k-mers; --summary aligns the bases. Defaults are in [brackets].
            """,
        examples: """
            Examples:
              blend ani --pi 90 ref.fa reads.fq.gz > places.paf
              blend ani --summary ref.fa strain1.fa strain2.fa
              blend ani --summary --rl genomes.txt --ql genomes.txt --matrix matrix.tsv
            """);

    private static void Run(AniSettings settings, Invocation invocation)
    {
        RefuseIdleFlags(settings);
        settings.ToJob(invocation).Execute();
    }

    private static void RefuseIdleFlags(AniSettings settings)
    {
        if (settings.Search.Filter == MappingFilter.None)
            settings.Refuse("with -f none, which keeps every place", "-n", "--hgFilterAniDiff", "--hgFilterConf", "--noHgFilter");
        if (settings.Search.Filter == MappingFilter.OneToOne)
            settings.Refuse("with -f one-to-one, which must see every query", "--shard");
        if (settings.Summarises)
            settings.Refuse("with --summary, which counts each base of a whole file once", "--shard", "-n", "--noSplit");
        if (settings.Summarises)
            settings.Refuse("with --summary, which compares files", "-Y");
        else
            settings.Refuse("without --summary", "--minFraction", "--matrix");
        if (settings.Sketching.SketchSize is not null)
            settings.Refuse("with -J, which sets the sketch's size", "--dense");
        if (!settings.Merging.Splits)
            settings.Refuse("with --noSplit, which joins all that it can", "-M", "-c");
        if (!settings.Merging.Merges)
            settings.Refuse("with --noMerge", "-c");
        if (!settings.Search.UsesOverlapFilter)
            settings.Refuse("with --noHgFilter", "--hgFilterConf");
    }
}
