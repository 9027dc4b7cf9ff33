using Blend.Simulation;
using Blend.Sketches;
using Blend.Sketches.Identity;

namespace Blend.Tests.Sketches;

public sealed class AniManyFilesTests : IDisposable
{
    private readonly Workbench _bench = new();

    // Three haplotypes, of which the first two are of one sample and the closest, and then an unrelated sequence.
    private readonly (string Name, string Bases)[] _sequences;
    private readonly string[] _files;
    private readonly string _list;

    public AniManyFilesTests()
    {
        var random = new SeededRandom(5);
        string first = Genomes.Random(random, 15_000), second = new ErrorModel(0.02, 0, 0).Apply(random, first);
        _sequences =
        [
            ("a#1", first), ("a#2", second), ("b#1", new ErrorModel(0.05, 0, 0).Apply(random, second)),
            ("c", Genomes.Random(random, 9_000)),
        ];
        _files = [.. _sequences.Select((sequence, i) => _bench.Fasta($"genome {i}.fa", sequence))];
        _list = _bench.Write("list.txt", $"# genomes\r\n{string.Join("\r\n", _files)}\r\n\r\n");
    }

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("", "a#1>a#1 a#2>a#2 b#1>b#1 c>c")]
    [InlineData("-X", "a#1>a#2 a#2>a#1 b#1>a#2")]
    [InlineData("-Y #", "a#1>b#1 a#2>b#1 b#1>a#2")]
    [InlineData("--lowerTriangular", "a#2>a#1 b#1>a#2")]
    [InlineData("--lowerTriangular -f none", "a#2>a#1 b#1>a#2 b#1>a#1")]
    [InlineData("-X --shard 2/2", "a#2>a#1")]
    public void A_skipped_target_leaves_the_place_to_the_next_best(string flags, string expected)
    {
        string all = _bench.Fasta("all.fa", [.. _sequences, ("empty", "")]);
        Outcome outcome = _bench.Run($"ani {flags}", all, all);
        string.Join(' ', outcome.Rows.Select(row => $"{row[0]}>{row[5]}")).Should().Be(expected);
        _bench.Run($"ani {flags}", "--rl", _list, "--ql", _list).Output.Should().Be(outcome.Output);
    }

    [Fact]
    public void Every_reference_that_a_flag_names_is_used()
    {
        _bench.Run("ani", "-r", _files[0], "-r", _files[3], _files[1], _files[3]).Rows.Select(row => row[5]).Should().Equal("a#1", "c");
        _bench.Run("ani", "-r", _files[0], "-r", _files[0], _files[1]).Errors.Should().Contain("several reference sequences are named a#1");
    }

    [Fact]
    public void The_summary_of_lists_has_every_pair_as_it_is_alone()
    {
        IEnumerable<string> alone =
            from query in _files
            from reference in _files
            select string.Join('\t', _bench.Run("ani --summary -t1", reference, query).Rows[1].Fields);
        _bench.Run("ani --summary -t4", "--rl", _list, "--ql", _list).Output!.Split('\n')[1..^1].Should().Equal(alone);
    }

    [Fact]
    public void References_that_are_loaded_in_turn_give_the_same_table()
    {
        List<string> log = [];
        var run = new SketchRun(_files[0], _files) { OutputPath = _bench.PathOf("turns.tsv"), Log = log.Add };
        new IdentityJob(run, _files)
        {
            Search = new() { LeastIdentity = SummaryOptions.LeastIdentity },
            Skipping = new(UpperTriangle: true),
            Summary = new() { GroupIntervals = 1 },
        }.Execute();
        log.Count(line => line.StartsWith("indexed", StringComparison.Ordinal)).Should().Be(_files.Length);
        File.ReadAllText(run.OutputPath).Should().Be(_bench.Run("ani --summary --lowerTriangular", "--rl", _list, "--ql", _list).Output);
    }

    [Theory]
    [InlineData("", "###N ###N ###N NNN#")]
    [InlineData("-X", "-##N #-#N ##-N NNN-")]
    [InlineData("--lowerTriangular", "---- #--- ##-- NNN-")]
    public void The_matrix_holds_the_identities_and_nothing_for_a_skipped_pair(string flags, string expected)
    {
        string path = _bench.PathOf("matrix.tsv");
        Row[] table = _bench.Run($"ani --summary {flags}", "--rl", _list, "--ql", _list, "--matrix", path).Rows;
        string[][] matrix = [.. File.ReadAllLines(path).Select(line => line.Split('\t'))];
        matrix[0].Should().Equal(["query", .. _files]);
        matrix[1..].Select(row => row[0]).Should().Equal(_files);
        static char Mark(string cell) => cell switch { "" => '-', "NA" => 'N', _ => '#' };
        string.Join(' ', matrix[1..].Select(row => string.Concat(row[1..].Select(Mark)))).Should().Be(expected);
        matrix[1..].SelectMany(row => row[1..]).Where(cell => cell != "").Should().Equal(table[1..].Select(row => row[2]));
    }

    [Fact]
    public void Bad_lists_and_outputs_are_refused()
    {
        _bench.Refusal("ani", "--rl", _bench.Write("none.txt", "\n"), _files[0]).Should().Contain("none.txt: the list names no file");
        _bench.Refusal("ani", "--rl", _bench.Write("gone.txt", $"{_files[0]}\ngone.fa\n"), _files[0]).Should()
            .Contain("gone.txt: line 2: cannot read gone.fa");
        _bench.Refusal("ani", "--rl", _files[0], _files[0]).Should().Contain("not a list of files");
        _bench.Refusal("ani", "--rl", _list).Should().Contain("no query file");
        _bench.Refusal("ani", "--ql", _list).Should().Contain("no target file");
        _bench.Refusal("ani", "-r", _files[0], "-r", _bench.Write("empty.fa", ""), _files[0]).Should()
            .Contain("empty.fa: the reference holds no bases");
        foreach (string input in new[] { _list, _files[2] })
            _bench.Refusal("ani --summary", "--rl", _list, _files[0], "--matrix", input).Should().Contain("would overwrite");
        _bench.Refusal("ani --summary", "--rl", _list, _files[0], "--matrix", _bench.PathOf("output")).Should().Contain("same place");
        _bench.Refusal("ani -X", _files[0], "/dev/null").Should().Contain("read it twice");
    }
}
