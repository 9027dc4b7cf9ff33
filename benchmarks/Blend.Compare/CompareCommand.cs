using System.CommandLine;
using Blend.Compare.Inputs;
using Blend.Compare.Running;

namespace Blend.Compare;

/// <summary>The command line of <c>benchmarks/compare</c>.</summary>
internal sealed class CompareCommand
{
    private readonly Argument<string[]> _names = new("name")
    {
        Description = $"A table; {Tables.MainName} for that page's and the README's; or the start of cases' names (default: all tables)",
    };

    private readonly Option<double> _scale = new("--scale")
    {
        Description = "Multiply the size of simulated genomes and read sets by this (0.01 to 50)",
        DefaultValueFactory = _ => 1,
    };

    private readonly Option<ulong> _seed = new("--seed") { Description = "Chooses the simulated inputs", DefaultValueFactory = _ => 1 };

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

    private readonly Option<PeerUse> _peer = new("--peer")
    {
        Description = "Run minimap2 (default), reuse its last results where there are any, run only minimap2, or leave it out",
        HelpName = "run|reuse|only|none",
    };

    private readonly Option<string> _data = new("--data")
    {
        Description = "The real signal for raw-signal (default: $BLEND_TEST_DATA)",
        HelpName = "folder",
    };

    private readonly Option<string> _bindings = new("--bindings")
    {
        Description = "Where scripts/build-bindings put the wheel, for python (default: artifacts/bindings)",
        HelpName = "folder",
    };

    private readonly Option<bool> _write = Switch("--write", "Also put each table between its markers in README.md and docs/");
    private readonly Option<bool> _inputsOnly = Switch("--inputs-only", "Only make the tables' inputs, which are kept for later runs");
    private readonly Option<bool> _list = Switch("--list", "Only list the tables and the cases");

    public int Run(string[] arguments)
    {
        var root = new Command("compare", "Times and scores Blend beside minimap2. Where a cell has two values, Blend's comes first.")
        {
            _names, _write, _peer, _inputsOnly, _scale, _seed, _threads, _blend, _bindings, _data, _flags, _timeLimit, _list,
            new System.CommandLine.Help.HelpOption(),
            Writer("write-sample", "Write the sample that is kept in data/", folder =>
            {
                Fixtures.WriteSample(folder);
                new GuideData(folder).Write();
            }),
            Writer("write-end-to-end", "Write the inputs of tests/end-to-end", Fixtures.WriteEndToEnd),
            ChartWriter(),
        };
        root.SetAction(Compare);

        var parsing = new ParserConfiguration { EnablePosixBundling = false, ResponseFileTokenReplacer = null };
        return root.Parse(arguments, parsing).Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
    }

    private static Option<bool> Switch(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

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
        if (parsed.GetValue(_list))
            return List();

        IReadOnlyList<Table> tables = Tables.Named(parsed.GetValue(_names) ?? []);
        var blend = new Lazy<string>(() => parsed.GetValue(_blend) is { } given ? Programs.Find(given) : Checkout.BuildBlend());
        var comparison = new Comparison(blend, new InputCache(parsed.GetValue(_seed)))
        {
            Scale = InRange(parsed, _scale, 0.01, 50),
            Threads = InRange(parsed, _threads, 1, 1024),
            TimeLimit = TimeSpan.FromSeconds(InRange(parsed, _timeLimit, 1, 1_000_000)),
            PeerUse = parsed.GetValue(_peer),
            Sweep = parsed.GetValue(_flags) is { Length: > 0 } flags ? flags : [""],
            DataFolder = parsed.GetValue(_data) ?? Environment.GetEnvironmentVariable("BLEND_TEST_DATA"),
            BindingsFolder = parsed.GetValue(_bindings) ?? Checkout.PathOf("artifacts/bindings"),
        };
        bool writes = parsed.GetValue(_write), inputsOnly = parsed.GetValue(_inputsOnly);
        bool isUsual = comparison is { Scale: 1, Sweep: [""], PeerUse: PeerUse.Run or PeerUse.Reuse } && parsed.GetValue(_seed) == 1;
        if (writes && (inputsOnly || !isUsual))
            throw new CompareException("--write needs both programs' results, and the usual --scale, --seed and --flags");

        // Whatever is missing is named now, rather than minutes into the run.
        foreach (string tool in comparison.PeerUse == PeerUse.None ? ["time", "samtools"] : (string[])["time", "samtools", Comparison.Peer])
            Programs.Find(tool, $"apt-get install {tool}");
        if (comparison.PeerUse == PeerUse.Only)
            tables = [.. tables.OfType<CaseTable>()];
        else if (!inputsOnly)
            _ = blend.Value;

        Table[] ready = [.. tables.Where(table => Succeeds(table, () => table.Prepare(comparison)))];
        int done = inputsOnly ? ready.Length : ready.Count(table => Succeeds(table, () => Print(table, comparison, writes)));
        return done == tables.Count ? 0 : 1;
    }

    // A table that fails does not cost the others their turn.
    private static bool Succeeds(Table table, Action work)
    {
        try
        {
            work();
            return true;
        }
        catch (Exception error) when (error is CompareException or IOException)
        {
            Console.Error.WriteLine($"compare: {table.Name}: {error.Message}");
            return false;
        }
    }

    private static void Print(Table table, Comparison comparison, bool writes)
    {
        Console.WriteLine($"## {table.Name}\n");
        List<string> printed = [];
        foreach (string line in table.Lines(comparison))
        {
            Console.WriteLine(line);
            printed.Add(line);
            if (writes && line == "")
                Pages.Write(table.Name, printed, isComplete: false);
        }
        if (printed is not [.., ""])
            Console.WriteLine();
        if (writes)
            Pages.Write(table.Name, printed, isComplete: true);
    }

    private static int List()
    {
        Console.WriteLine("Tables:");
        foreach (Table table in Tables.All)
            Console.WriteLine($"  {table.Name,-20} {table.Description}");
        Console.WriteLine("Cases:");
        foreach (Case listed in Cases.All)
            Console.WriteLine($"  {listed.Name,-20} {listed.Flags}: {listed.Input.Description}");
        return 0;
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
