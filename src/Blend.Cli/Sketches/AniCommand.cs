using Blend.Cli.Parsing;
using Blend.Seeding;
using Blend.Sketches.Identity;

using static Blend.Cli.Parsing.Flag<Blend.Cli.Sketches.AniSettings>;

namespace Blend.Cli.Sketches;

internal sealed class AniSettings : SketchSettings
{
    public int KmerLength { get; set; } = 19;

    public int SegmentLength { get; set; } = 5000;

    /// <summary>Null to choose it from the other values.</summary>
    public int? SketchSize { get; set; }

    public SearchOptions Search { get; set; } = new();

    public MergeOptions Merging { get; set; } = new();

    public bool Summarises { get; set; }

    /// <summary>The reference, if a flag names it. Then every other file is a query.</summary>
    public string? ReferencePath { get; set; }

    public List<string> QueryPaths { get; } = [];
}

/// <summary>Identity mapping with minmers. Its options are MashMap's wherever MashMap has them.</summary>
internal static class AniCommand
{
    private static readonly string[] FilterNames = ["map", "one-to-one", "none"];

    private static readonly FlagGroup<AniSettings>[] Groups =
    [
        new("Sketching",
        [
            Valued("--pi --perc_identity", "NUM", "least identity of a segment, in percent", s => 100 * s.Search.LeastIdentity,
                (s, v) => s.Search = s.Search with { LeastIdentity = v.Number(50, 100) / 100 }),
            Valued("-s --segLength", "NUM", "segment length; queries down to a fifth of it are mapped", s => s.SegmentLength,
                (s, v) => s.SegmentLength = v.Int(100, MinmerOptions.MaxSegmentLength)),
            Valued("-k --kmer", "INT", "k-mer length", s => s.KmerLength, (s, v) => s.KmerLength = v.Int(8, SeedOptions.MaxItemLength)),
            Valued("-J --sketchSize", "INT", "k-mers in a segment's sketch", _ => "from --pi, -k and -s",
                (s, v) => s.SketchSize = v.Int(OverlapFilter.FewestShared, MinmerOptions.MaxSketchSize)),
        ]),
        new("Merging and filtering",
        [
            Valued("-f --filter_mode", "MODE", "map (best for the query), one-to-one (and for the reference) or none", _ => FilterNames[0],
                (s, v) => s.Search = s.Search with { Filter = (MappingFilter)v.OneOf(FilterNames) }),
            Valued("-n --numMappingsForSegment", "INT", "mappings that the filter keeps for each stretch", s => s.Search.Kept,
                (s, v) => s.Search = s.Search with { Kept = v.Int(1, 10_000) }),
            Valued("-c --chainGap", "NUM", "longest gap between merged segments", _ => "one segment",
                (s, v) => s.Merging = s.Merging with { LongestGap = v.Int(0, int.MaxValue) }),
            Valued("-l --blockLength", "NUM", "drop mappings that span less of the query", s => s.Merging.ShortestMapping,
                (s, v) => s.Merging = s.Merging with { ShortestMapping = v.Int(0, int.MaxValue) }),
            Switch("-M --noMerge", "write each segment by itself", s => s.Merging = s.Merging with { Merges = false }),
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
            Valued("-r --ref", "FILE", "the reference, in place of the first argument", null, (s, v) => s.ReferencePath = v.Text),
            Valued("-q --query", "FILE", "a query file", null, (s, v) => s.QueryPaths.Add(v.Text)),
            Switch("--summary", "write each query file's identity and aligned fraction instead of PAF", s => s.Summarises = true),
            .. SketchSettings.RunFlags<AniSettings>(),
        ]),
    ];

    public static void Run(Invocation invocation)
    {
        AniSettings settings = SketchSettings.Parse(Groups, invocation.Arguments);
        if (settings.ShowsHelp)
        {
            invocation.Console.Write(Help());
            return;
        }
        RefuseIdleFlags(settings);
        if (settings.ReferencePath is { } reference)
            settings.Paths.Insert(0, reference);
        if (settings.Paths.Count > 0)
            settings.Paths.AddRange(settings.QueryPaths);

        var minmers = MinmerOptions.For(settings.KmerLength, settings.SegmentLength, settings.Search.LeastIdentity);
        minmers = minmers with { SketchSize = settings.SketchSize ?? minmers.SketchSize };
        if (minmers.SketchSize > minmers.Window)
            throw new BlendException($"-J {minmers.SketchSize} exceeds the {minmers.Window} k-mers of a segment");
        new IdentityJob(settings.Start("ani", invocation, minmers), minmers, settings.Search, settings.Merging, settings.Summarises)
            .Execute();
    }

    private static void RefuseIdleFlags(AniSettings settings)
    {
        if (settings.Search.Filter == MappingFilter.None)
            settings.Refuse("with -f none, which keeps every place", "-n", "--hgFilterAniDiff", "--hgFilterConf", "--noHgFilter");
        if (settings.Search.Filter == MappingFilter.OneToOne)
            settings.Refuse("with -f one-to-one, which must see every query", "--shard");
        if (settings.Summarises)
            settings.Refuse("with --summary, which counts each base of a whole file once", "--shard", "-n");
        if (!settings.Merging.Merges)
            settings.Refuse("with --noMerge", "-c");
        if (!settings.Search.UsesOverlapFilter)
            settings.Refuse("with --noHgFilter", "--hgFilterConf");
    }

    private static string Help() => new HelpBuilder()
        .Text("Usage: blend ani [options] <reference.fa> <queries.fa> [more queries...]")
        .Text("Writes PAF whose id:f tag is the estimated identity. Defaults are in [brackets].")
        .Flags(Groups, new AniSettings())
        .Text("""

            Examples:
              blend ani --pi 90 ref.fa reads.fq.gz > places.paf
              blend ani --summary ref.fa strain1.fa strain2.fa
            """)
        .ToString();
}
