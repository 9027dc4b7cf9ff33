using System.CommandLine;
using Blend.Compare.Inputs;
using Blend.Compare.Running;

namespace Blend.Compare;

/// <summary>The command line of <c>benchmarks/compare</c>.</summary>
internal sealed class CompareCommand
{
    private readonly Argument<string[]> _prefixes = new("case")
    {
        Description = "Run the cases whose names start with one of these, such as ava- or map-ont (default: all)",
    };

    private readonly Option<double> _scale = new("--scale")
    {
        Description = "Multiply the size of the genomes, and so of the read sets, by this (0.05 to 50)",
        DefaultValueFactory = _ => 1,
    };

    private readonly Option<int> _threads = new("--threads")
    {
        Description = "Threads for both programs",
        DefaultValueFactory = _ => 2,
    };

    private readonly Option<int> _timeLimit = new("--time-limit")
    {
        Description = "Seconds after which a run is stopped and counts as failed",
        DefaultValueFactory = _ => 1800,
    };

    private readonly Option<string[]> _flags = new("--flags")
    {
        Description = "Extra flags for Blend, such as \"-w50 --neighbors 3\"; repeat it to sweep, one row each",
    };

    private readonly Option<string> _blend = new("--blend")
    {
        Description = "Time this executable (default: build bin/blend)",
        HelpName = "path",
    };

    private readonly Option<string> _cache = new("--cache")
    {
        Description = "Keep inputs here (default: artifacts/compare)",
        HelpName = "folder",
    };

    private readonly Option<bool> _noPeer = new("--no-peer") { Description = "Leave minimap2 out", Arity = ArgumentArity.Zero };
    private readonly Option<bool> _list = new("--list") { Description = "Only list the cases", Arity = ArgumentArity.Zero };

    public int Run(string[] arguments)
    {
        var root = new Command("compare", "Times Blend beside minimap2 on seeded inputs, and scores both against the truth.")
        {
            _prefixes, _scale, _threads, _blend, _flags, _noPeer, _cache, _timeLimit, _list,
            new System.CommandLine.Help.HelpOption(),
            Writer("write-sample", "Write the sample that is kept in data/", Fixtures.WriteSample),
            Writer("write-end-to-end", "Write the inputs of tests/end-to-end", Fixtures.WriteEndToEnd),
            ChartWriter(),
            LostPieces.Command(),
        };
        root.SetAction(Compare);

        var parsing = new ParserConfiguration { EnablePosixBundling = false, ResponseFileTokenReplacer = null };
        return root.Parse(arguments, parsing).Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
    }

    private static Command Writer(string name, string description, Action<string> write)
    {
        var folder = new Argument<string>("folder") { Description = "Where to write" };
        var command = new Command(name, description) { folder };
        command.SetAction(parsed => write(Directory.CreateDirectory(parsed.GetRequiredValue(folder)).FullName));
        return command;
    }

    private static Command ChartWriter()
    {
        var command = new Command("write-chart", $"Draw {SpeedChart.ChartPath} from the table in {SpeedChart.TablePath}");
        command.SetAction(_ => SpeedChart.Write());
        return command;
    }

    private int Compare(ParseResult parsed)
    {
        IReadOnlyList<Case> cases = Cases.StartingWith(parsed.GetValue(_prefixes) ?? []);
        double scale = InRange(parsed, _scale, 0.05, 50);
        int threads = InRange(parsed, _threads, 1, 1024);
        var timeLimit = TimeSpan.FromSeconds(InRange(parsed, _timeLimit, 1, 1_000_000));
        if (parsed.GetValue(_noPeer))
            cases = [.. cases.Select(chosen => chosen with { Peers = [] })];

        if (parsed.GetValue(_list))
        {
            Report.ListCases(Console.Out, cases, scale);
            return 0;
        }

        Comparison.RequireTools(cases);
        var inputs = new InputCache(parsed.GetValue(_cache) ?? Checkout.PathOf("artifacts/compare"), scale);
        string blend = parsed.GetValue(_blend) is { } given ? Programs.Find(given) : Checkout.BuildBlend();
        string[] sweep = parsed.GetValue(_flags) is { Length: > 0 } flags ? flags : [""];
        return new Comparison(blend, sweep, threads, timeLimit, inputs, new Report(Console.Out)).Run(cases) ? 0 : 1;
    }

    private static T InRange<T>(ParseResult parsed, Option<T> option, T least, T most)
        where T : struct, IComparable<T>
    {
        T value = parsed.GetValue(option);
        return value.CompareTo(least) >= 0 && value.CompareTo(most) <= 0
            ? value
            : throw new CompareException($"{option.Name} must be between {least} and {most}");
    }
}
