using Blend.Cli.Parsing;
using Blend.Runs;

namespace Blend.Cli.Map;

/// <summary>The main command's help: one screen for <c>--help</c>, and everything for <c>--help-all</c>.</summary>
internal static class MapHelp
{
    private const string Usage = """
        Blend maps reads or assemblies to a reference, and overlaps reads. It takes minimap2's options.
        Usage: blend [options] <target.fa> <query.fq> [more queries...]
        Files are FASTA, FASTQ, BAM or CRAM, plain, gzip or zstd; - is standard input. A query may be a folder of them.
        Defaults are in [brackets].

        """;

    public static string Brief(Subcommand[] others) => Text(
        [
            Pick("Main options", "-x", "-a", "-o", "-t", "-c", "--sort"),
            Pick("Seeds and hits", "-k", "-w", "-d", "-N", "--secondary", "--sensitive"),
            Pick("Output", "--cs", "--MD", "-Y", "-R", "-y", "--unmapped"),
            Pick("More", "--explain", "--help-all", "--man", "-V"),
        ],
        "map-ont lr:hq map-hifi map-pb sr asm5 asm20 splice splice:hq ava-ont ava-hifi".Split(' ').Select(name => Presets.Find(name)!),
        others);

    public static string Full(Subcommand[] others) => Text(MapCommand.Groups, Presets.All, others);

    private static string Text(FlagGroup<Settings>[] groups, IEnumerable<Preset> presets, Subcommand[] others) => Usage
        + Help.Flags(groups, new Settings(Presets.Default))
        + Help.Table("Presets", presets.Select(preset => (preset.Name, preset.Purpose)))
        + Help.Table("Other commands, each with its own --help", others.Select(other => ($"blend {other.Name}", other.Purpose)))
        + $"\nExamples:\n{MapCommand.Examples}\n";

    private static FlagGroup<Settings> Pick(string title, params string[] names) =>
        new(title, [.. names.Select(name => MapCommand.Groups.SelectMany(group => group.Flags).First(flag => flag.Spellings[0] == name))]);
}
