using System.IO.Compression;
using Blend.Compare.Inputs;
using Blend.Compare.Running;
using static Blend.Compare.Inputs.DebianExamples;

namespace Blend.Compare;

/// <summary>The times come from benchmarks/time_module.py, and include its loop. Mapping leaves out indexing.</summary>
internal sealed record PythonTable() : GridTable("python", "The Python module beside Debian's mappy")
{
    // Debian's packages are for this one, whichever comes first on the PATH.
    private const string Python = "/usr/bin/python3";

    private static readonly (string Title, string Preset, Dataset Reads)[] Mappings =
    [
        ("HiFi, 15 kb, *E. coli*", "map-hifi", new PlainReads(EColi, 1000, 15_000, ErrorRate: 0.003)),
        ("HiFi, 15 kb, human X (70 Mb)", "map-hifi", new PlainReads(HumanX, 1000, 15_000, ErrorRate: 0.003)),
        ("Real nanopore, 400 bases, *E. coli*", "map-ont", new RealChunks(400)),
        ("Nanopore, 400 bases, human X", "map-ont", new PlainReads(HumanX, 5000, 400, ErrorRate: 0.06)),
    ];

    private static readonly (string Title, string Task, PlainReads Reads)[] Chores =
    [
        .. from length in (int[])[200, 5000]
           select ($"`Aligner(seq=…)` of {length:N0} bases, and one `map`", "index", new PlainReads(EColi, 1000, length, ErrorRate: 0)),
        .. from size in ((int Length, int Count)[])[(150, 200_000), (10_000, 3000)]
           from file in ((string Kind, string Name)[])[("FASTQ", "reads.fq"), ("gzipped FASTQ", "reads.fq.gz")]
           let reads = new PlainReads(EColi, size.Count, size.Length, ErrorRate: 0, file.Name)
           select ($"`fastx_read`, {file.Kind} of {size.Length:N0} bases", "read", reads),
    ];

    protected override IEnumerable<Dataset> Inputs => [.. Mappings.Select(row => row.Reads), .. Chores.Select(row => row.Reads)];

    public override void Prepare(Comparison comparison)
    {
        base.Prepare(comparison);
        const string Check = "import importlib.util as u, sys; u.find_spec('mappy') or sys.exit('apt-get install python3-mappy')";
        Programs.Run(Python, ["-c", Check], comparison.TimeLimit);
        _ = Wheel(comparison.BindingsFolder);
    }

    protected override IEnumerable<Grid> Grids(Comparison comparison, string scratch)
    {
        ZipFile.ExtractToDirectory(Wheel(comparison.BindingsFolder), scratch);
        return
        [
            new(1, ["Reads", "Count", "Mapped by mappy", "By Blend", "mappy, µs a read", "`map`", "`map_batch`", "`blend -c`",
                "`map`, times faster"], Mappings.Select(row => MappingRow(row.Title, row.Preset, comparison.Prepare(row.Reads)))),
            new(1, ["Task", "mappy, µs each", "Blend", "Times faster"], Chores.Select(row => ChoreRow(row.Title, row.Task, row.Reads))),
        ];

        object[] MappingRow(string title, string preset, InputFiles files)
        {
            string index = $"{scratch}/saved.idx";
            int count = SequenceText.Read(files.Reads[0]).Count();
            (double Seconds, int Count)[] loops = TimeModules("map", files.Reads[0], files.Genome, preset, index);
            Cost command = comparison.Time([comparison.Blend, "-t1", "-cx", preset, index, files.Reads[0]], "/dev/null")[0];
            return
            [
                title, count, loops[0].Count, loops[1].Count,
                .. loops.Select(loop => loop.Seconds).Append(command.Total.Cpu).Select(seconds => $"{1e6 * seconds / count:N0}"),
                $"{loops[0].Seconds / loops[1].Seconds:F1}",
            ];
        }

        object[] ChoreRow(string title, string task, PlainReads reads)
        {
            int count = reads.Scaled(comparison.Scale).Count;
            (double Seconds, int Count)[] loops = TimeModules(task, comparison.Prepare(reads).Reads[0]);
            return loops.All(loop => loop.Count == count)
                ? [title, .. loops.Select(loop => $"{1e6 * loop.Seconds / count:N2}"), $"{loops[0].Seconds / loops[1].Seconds:F1}"]
                : throw new CompareException($"{title}: the modules give {loops[0].Count} and {loops[1].Count}, and not {count}");
        }

        (double Seconds, int Count)[] TimeModules(params string[] arguments)
        {
            string script = Checkout.PathOf("benchmarks/time_module.py");
            string[] lines = Programs.Run(Python, ["-B", script, scratch, .. arguments], comparison.TimeLimit).TrimEnd().Split('\n');
            return [.. lines.Select(line => line.Split(' ')).Select(words => (Numbers.Parse(words[0]), Numbers.Whole(words[1])))];
        }
    }

    private static string Wheel(string folder) => (Directory.Exists(folder) ? Directory.GetFiles(folder, "*.whl").Max() : null)
        ?? throw new CompareException($"{folder} has no wheel: run scripts/build-bindings");
}
