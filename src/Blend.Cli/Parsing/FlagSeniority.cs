namespace Blend.Cli.Parsing;

/// <summary>
/// The order in which long options were released. An abbreviation goes to the oldest option that it fits, so a new option never breaks a
/// script that shortened an old one.
/// </summary>
internal static class FlagSeniority
{
    // A row for each release after the first, in order.
    private static readonly string[][] Added =
    [
        [
            "--all-reads", "--bam", "--circular", "--compress-level", "--cut-into", "--cuts", "--dbg-seed-occ", "--dense", "--dropLowMapId",
            "--idx-preload", "--kmerComplexity", "--lowerTriangular", "--matrix", "--minFraction", "--noSplit", "--ql", "--queryList",
            "--refList", "--reject-after", "--rl", "--saveIndex", "--scaffolds", "--skipPrefix", "--skipSelf", "--sort", "--sort-memory",
        ],
        ["--explain", "--fixmate", "--json", "--list", "--output", "--sample", "--sensitive", "--step", "--unmapped", "--unmapped2"],
    ];

    /// <summary>Those of the names that were released first.</summary>
    public static string[] Oldest(IEnumerable<string> names) =>
        names.GroupBy(name => Array.FindIndex(Added, release => release.Contains(name))).MinBy(release => release.Key)?.ToArray() ?? [];
}
