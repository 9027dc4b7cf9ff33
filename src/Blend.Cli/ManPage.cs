using System.Globalization;
using System.Text;
using Blend.Cli.Logging;
using Blend.Cli.Map;
using Blend.Cli.Parsing;
using Blend.Runs;

namespace Blend.Cli;

/// <summary>Writes blend(1) in roff from the tables of flags, presets and commands, so that it cannot go stale.</summary>
internal static class ManPage
{
    private static readonly (string Numbers, string Meaning)[] PafColumns =
    [
        ("1, 2", "the query's name and length"),
        ("3, 4", "start and end on the query"),
        ("5", "+, or - if the query matches the reverse strand"),
        ("6, 7", "the target's name and length"),
        ("8, 9", "start and end on the target"),
        ("10", "matching bases; without alignment, an estimate of those that minimap2's seeds would cover"),
        ("11", "matches, mismatches and gap bases, without introns and ambiguous bases; without alignment, the chain's length"),
        ("12", "mapping quality, from 0 to 60; 0 for overlaps"),
    ];

    // An end-to-end check holds these against docs/reference/output.md, and against the tags that are written.
    private static readonly (string Tag, string Meaning)[] PafTags =
    [
        ("tp:A", "P: primary or supplementary; S: secondary or overlap; I and i: the same for an inversion"),
        ("cm:i", "seeds in the chain; only those that the search needed"),
        ("s1:i", "chain score, on minimap2's scale"),
        ("s2:i", "chain score of the best rival; not on secondary hits"),
        ("rl:i", "query bases under seeds that were too frequent"),
        ("dv:f", "without alignment: divergence, estimated from the seeds"),
        ("de:f", "with alignment: divergence, with each gap as one difference"),
        ("NM:i", "with alignment: mismatches, gap bases and ambiguous bases"),
        ("AS:i", "with alignment: the score of the CIGAR"),
        ("ms:i", "with alignment: the score of its best stretch, without introns' costs"),
        ("nn:i", "with alignment: ambiguous bases"),
        ("ts:A", "with splicing, if known: + if the read is the transcript's strand, else -"),
        ("zd:i", "the chain was cut at its right end on the target (1), its left (2), or both (3)"),
        ("cg:Z", "with -c: the CIGAR"),
        ("cs:Z", "with --cs: differences, such as :5 (matches), *ag (a to g), +ac (insertion), -ac (deletion) and ~gt90ag (intron)"),
        ("ds:Z", "with --ds: replaces cs, and brackets the bases over which an indel could shift"),
        ("MD:Z", "with --MD: the target's bases at mismatches and deletions, as in SAM"),
    ];

    public static string Text()
    {
        var page = new StringBuilder().Append(CultureInfo.InvariantCulture, $"""
            .TH BLEND 1 "" "Blend {Product.Version}" "User Commands"
            .SH NAME
            blend \- map and overlap sequencing reads
            .SH SYNOPSIS
            \fBblend\fR [\fIoptions\fR] \fItarget\fR \fIquery\fR...
            .br
            \fBblend\fR \fIcommand\fR [\fIoptions\fR] \fIfile\fR...
            .SH DESCRIPTION
            Blend finds where each query matches the target, and writes the hits as PAF or SAM.
            It takes the options of \fBminimap2\fR(1), and can be linked under that name.
            .PP
            A file named \fB\-\fR is standard input.
            A file that is named like a command is given with its folder, as in \fB./plot\fR.
            Options may stand anywhere, long ones may be cut to a unique prefix, and the last value wins.
            Whole numbers may end in k, M or G.
            .SH OPTIONS
            Defaults are in brackets, and are those of the preset {Escape(Presets.Default.Name)}.

            """);
        WriteOptions(page);
        page.AppendLine(".SH PRESETS");
        foreach (Preset preset in Presets.All)
            Entry(page, Bold(preset.Name), preset.Purpose);
        WriteOutput(page);
        page.AppendLine(".SH EXAMPLES");
        Verbatim(page, MapCommand.Examples);
        WriteCommands(page);
        page.AppendLine(".SH EXIT STATUS");
        Entry(page, $"{Application.Success}", "The output is complete.");
        Entry(page, $"{Application.Failure}", "The run failed, and standard error gives the cause.");
        Entry(page, $"{Application.OutputClosed}", "The program that read the output closed its pipe.");
        return page.AppendLine(".SH SEE ALSO").AppendLine(@"\fBminimap2\fR(1), \fBsamtools\fR(1)").ToString();
    }

    private static void WriteOptions(StringBuilder page)
    {
        var defaults = new Settings(Presets.Default);
        foreach (FlagGroup<Settings> group in MapCommand.Groups.Where(group => group.Flags.Length > 0))
        {
            page.Append(".SS ").AppendLine(Escape(group.Title));
            foreach (Flag<Settings> flag in group.Flags)
            {
                string value = flag.ValueName is null ? "" : $@"\fI{Escape(flag.ValueName)}\fR";
                string usage = string.Join(", ", flag.Spellings.Select(Bold)) + (flag.ImpliedValue is null ? $" {value}" : $"[={value}]");
                Entry(page, usage.TrimEnd(), flag.Meaning(defaults));
            }
        }
    }

    private static void WriteOutput(StringBuilder page)
    {
        page.AppendLine(".SH OUTPUT").AppendLine(".SS PAF columns");
        page.AppendLine("Positions count from 0 on the forward strand, and ends are excluded.");
        foreach ((string numbers, string meaning) in PafColumns)
            Entry(page, numbers, meaning);
        page.AppendLine(".SS PAF tags").AppendLine("SAM has them too, except cg.");
        foreach ((string tag, string meaning) in PafTags)
            Entry(page, Bold(tag), meaning);
    }

    // Each command keeps its table to itself, and shows it as its help.
    private static void WriteCommands(StringBuilder page)
    {
        page.AppendLine(".SH COMMANDS");
        foreach (Subcommand command in Application.Subcommands)
        {
            using var help = new StringWriter(CultureInfo.InvariantCulture);
            command.Run(new Invocation(["--help"], help, new RunLog(TextWriter.Null)));
            page.Append(".SS ").AppendLine(Escape($"blend {command.Name}: {command.Purpose}"));
            Verbatim(page, help.ToString());
        }
    }

    private static void Entry(StringBuilder page, string term, string meaning) =>
        page.AppendLine(".TP").AppendLine(term).AppendLine(Escape(meaning));

    private static void Verbatim(StringBuilder page, string lines) =>
        page.AppendLine(".nf").AppendJoin('\n', lines.TrimEnd().Split('\n').Select(Escape)).AppendLine().AppendLine(".fi");

    private static string Bold(string text) => $@"\fB{Escape(text)}\fR";

    // Plain hyphens and quotes would be typeset, and could then not be pasted into a shell. A leading dot would be a request.
    private static string Escape(string text) => (text.StartsWith('.') ? @"\&" : "") + string.Concat(text.EnumerateRunes().Select(Escape));

    private static string Escape(Rune letter) => letter.Value switch
    {
        '\\' => @"\e",
        '-' => @"\-",
        '\'' => @"\(aq",
        '"' => @"\(dq",
        '~' => @"\(ti",
        > '~' => $@"\[u{letter.Value:X4}]",
        _ => letter.ToString(),
    };
}
