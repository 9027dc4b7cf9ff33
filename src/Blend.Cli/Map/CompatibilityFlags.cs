using Blend.Cli.Parsing;

using static Blend.Cli.Parsing.Flag<Blend.Cli.Map.Settings>;

namespace Blend.Cli.Map;

/// <summary>The options of minimap2 that concern machinery which Blend does not have.</summary>
internal static class CompatibilityFlags
{
    public static FlagGroup<Settings> Accepted { get; } = new("Accepted without effect, since they only tune minimap2's internals",
    [
        Switch("-2", "Blend always reads and writes beside the work", _ => { }),
        Valued("--heap-sort", "yes|no", "chooses a sorting method", null, (_, v) => v.YesOrNo()),
        Number("--bucket-bits", "lays out a hash table"),
        Number("--rmq-inner", "divides chaining between two methods"),
        Number("--cap-kalloc", "limits an allocator's cache"),
        Valued("--lj-min-ratio", "FLOAT", "is ignored by minimap2 too", null, (_, v) => v.Number(0, double.MaxValue)),
        Switch("--no-kalloc", "chooses an allocator", _ => { }),
        Debugging("--print-qname"),
        Debugging("--print-aln-seq"),
        Debugging("--dbg-seed-occ"),
    ]);

    public static FlagGroup<Settings> Refused { get; } = new("Refused, since Blend does not do what they ask",
    [
        OnlyAt("-T", 0, "masking of low-complexity seeds by SDUST"),
        OnlyAt("--chain-skip-scale", 0, "a chaining cost for unanchored bases"),
        OnlyAt("--max-clip-ratio", 1, "a filter on clipping"),
        Unsupported("--qstrand", "alignments along the query's strand"),
    ]);

    private static Flag<Settings> Number(string name, string help) => Valued(name, "NUM", help, null, (_, v) => v.Size(0));

    private static Flag<Settings> Debugging(string name) =>
        Switch(name, "asks for debugging output", s => s.Warnings.Add($"{name} has no effect in Blend"));

    private static Flag<Settings> Unsupported(string name, string feature) =>
        Switch(name, feature, _ => throw Refusal(name, feature));

    private static Flag<Settings> OnlyAt(string name, int off, string feature) =>
        Valued(name, "NUM", $"{feature}; only {off} (off) is accepted", null, (_, v) =>
        {
            if (v.Number(double.MinValue, double.MaxValue) != off)
                throw Refusal(name, feature);
        });

    private static BlendException Refusal(string name, string feature) => new($"{name} is not supported: Blend does not offer {feature}");
}
