using System.Globalization;
using Blend.Cli;

namespace Blend.Tests;

/// <summary>A scratch folder in which a test writes files and runs command lines, in process.</summary>
internal sealed class Workbench : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("blend-test-");

    /// <summary>The name by which the command lines start Blend.</summary>
    public string Program { get; set; } = "blend";

    public string PathOf(string name) => Path.Combine(_folder.FullName, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    public string Fasta(string name, params IEnumerable<(string Name, string Bases)> records) =>
        Write(name, string.Concat(records.Select(record => $">{record.Name}\n{record.Bases}\n")));

    /// <summary>Runs the flags, which are split at spaces, and then the other arguments, with the output going to a file.</summary>
    public Outcome Try(string flags, params string[] arguments)
    {
        string output = PathOf("output");
        File.Delete(output);
        using StringWriter console = new(), errors = new();
        string[] line = [.. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries), "-o", output, .. arguments];
        int code = Application.Run(line, console, errors, program: Program);
        return new Outcome(code, File.Exists(output) ? File.ReadAllText(output) : null, console.ToString(), errors.ToString());
    }

    /// <summary>The same for a run that must succeed.</summary>
    public Outcome Run(string flags, params string[] arguments)
    {
        Outcome outcome = Try(flags, arguments);
        outcome.ExitCode.Should().Be(0, outcome.Errors);
        return outcome;
    }

    /// <summary>The one line of a run that must fail, and leave no output.</summary>
    public string Refusal(string flags, params string[] arguments)
    {
        Outcome outcome = Try(flags, arguments);
        outcome.ExitCode.Should().NotBe(0);
        outcome.Output.Should().BeNull();
        outcome.Errors.Should().NotContain("internal error");
        return outcome.Errors.Split('\n').Where(line => line is [not '[', ..]).Should().ContainSingle().Subject;
    }

    public void Dispose() => _folder.Delete(recursive: true);
}

internal sealed record Outcome(int ExitCode, string? Output, string Console, string Errors)
{
    /// <summary>The records, without a SAM header.</summary>
    public Row[] Rows => [.. Output!.Split('\n').Where(line => line is [not '@', ..]).Select(line => new Row(line.Split('\t')))];
}

/// <summary>A line of PAF or SAM.</summary>
internal sealed record Row(string[] Fields)
{
    public string this[int column] => Fields[column];

    public string[] TagNames => [.. Tags.Select(tag => tag[..2])];

    private IEnumerable<string> Tags => Fields.Skip(11).Where(text => text is [_, _, ':', _, ':', ..]);

    public int Number(int column) => int.Parse(Fields[column], CultureInfo.InvariantCulture);

    public string? Tag(string name) => Tags.FirstOrDefault(tag => tag.StartsWith(name, StringComparison.Ordinal))?[5..];

    public double NumericTag(string name) => double.Parse(Tag(name)!, CultureInfo.InvariantCulture);

    public override string ToString() => string.Join('\t', Fields.Select(text => text.Length > 60 ? text[..60] + "..." : text));
}
