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
        > '~' => $@"\[u{letter.Value:X4}]",
        _ => letter.ToString(),
    };
}
