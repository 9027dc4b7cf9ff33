using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace Blend.Tests;

public partial class LayerTests
{
    // Each project's folders from the bottom up; "." is its root. A folder may use only those before it. The compiler keeps
    // the projects themselves in order.
    private static readonly Dictionary<string, string> Layers = new()
    {
        ["src/Blend.Core"] = ". Platform Pipeline Files Compression/Deflate Compression Sequences Sam Reading Seeding Indexing "
            + "Indexing/Files Indexing/Loading Chaining Alignment Hits Mapping/Search Mapping/Tiles Mapping/Gaps "
            + "Mapping Overlap Overlap/Steps Splicing ShortReads Writing/Sorting Writing Runs Library",
        ["src/Blend.Sketches"] = ". Identity Ends",
        ["src/Blend.Signal"] = "Formats Events Seeding Models Alignment Mapping Runs Abundance Overlap Library",
        ["src/Blend.Plot"] = ".",
        ["src/Blend.Diff"] = ".",
        ["src/Blend.Cli"] = "Logging Parsing Map Sketches Signal Plot Diff .",
        ["src/Blend.Native"] = ".",
        ["benchmarks/Blend.Simulation"] = ".",
        ["benchmarks/Blend.Compare"] = "Running Inputs Scoring .",
        ["benchmarks/Blend.Benchmarks"] = ".",
    };

    public static TheoryData<string> Projects =>
    [
        .. Directory.GetDirectories(Path.Combine(Root(), "src")).Concat(Directory.GetDirectories(Path.Combine(Root(), "benchmarks")))
            .Where(folder => Directory.EnumerateFiles(folder, "*.csproj").Any()).Select(folder => Path.GetRelativePath(Root(), folder)),
    ];

    [Theory]
    [MemberData(nameof(Projects))]
    public void No_folder_uses_a_later_one(string project)
    {
        List<string> order = [.. Layers[project].Split(' ')];
        Source[] sources = [.. Sources(project)];

        sources.Select(source => source.Folder).Distinct().Should().BeEquivalentTo(order);
        IEnumerable<string> upwardUses =
            from user in sources
            from used in sources
            where order.IndexOf(used.Folder) > order.IndexOf(user.Folder) && user.Uses(used)
            select $"{user.Name} uses {used.Name}";
        upwardUses.Should().BeEmpty();
    }

    [Fact]
    public void A_use_is_seen_through_an_import_an_enclosing_namespace_or_a_full_name()
    {
        var used = new Source("Mapping", "Used", "namespace Blend.Mapping;\ninternal sealed class Mapper;");
        string[] users =
        [
            "using Blend.Mapping;\nnamespace Blend.Hits;\nMapper a;", "namespace Blend.Mapping.Tiles;\nMapper a;",
            "namespace Blend.Hits;\nMapping.Mapper a;", "namespace Blend.Hits;\nMapper a;", "namespace Blend.Mapping.Tiles;\n// Mapper",
        ];

        users.Select(text => new Source("", "User", text).Uses(used)).Should().Equal(true, true, true, false, false);
    }

    [Fact]
    public void Only_the_code_that_sets_up_a_run_takes_all_options() =>
        Sources("src/Blend.Core").Where(source => source.Words.Contains("MapOptions")).Select(source => source.Folder).Distinct()
            .Should().BeEquivalentTo("Runs", "Library");

    private static IEnumerable<Source> Sources(string project)
    {
        string top = Path.Combine(Root(), project);
        return Directory.EnumerateFiles(top, "*.cs", SearchOption.AllDirectories).Select(path =>
            new Source(Path.GetRelativePath(top, Path.GetDirectoryName(path)!), Path.GetRelativePath(top, path), File.ReadAllText(path)));
    }

    private static string Root([CallerFilePath] string thisFile = "") => Path.GetFullPath("../../..", thisFile);

    [GeneratedRegex(@"//.*|(?<!\$)""[^""\n]*""")]
    private static partial Regex CommentOrText();

    [GeneratedRegex(@"^(?:internal|public) [a-z ]*(?:class|struct|record|enum|interface) (?!struct)(\w+)", RegexOptions.Multiline)]
    private static partial Regex Declaration();

    [GeneratedRegex(@"^namespace (.*);", RegexOptions.Multiline)]
    private static partial Regex NamespaceLine();

    [GeneratedRegex(@"(?<![\w.])[A-Z]\w+")]
    private static partial Regex Word();

    private sealed class Source
    {
        private readonly string _code, _namespace;
        private readonly string[] _types;

        public Source(string folder, string name, string text)
        {
            (Folder, Name, _code) = (folder, name, CommentOrText().Replace(text, ""));
            _namespace = NamespaceLine().Match(_code).Groups[1].Value;
            _types = [.. Declaration().Matches(_code).Select(match => match.Groups[1].Value)];
            Words = [.. Word().Matches(_code).Select(match => match.Value)];
        }

        public string Folder { get; }

        public string Name { get; }

        public HashSet<string> Words { get; }

        public bool Uses(Source other)
        {
            bool isEnclosed = $"{_namespace}.".StartsWith($"{other._namespace}.", StringComparison.Ordinal);
            string lastPart = other._namespace.Split('.')[^1];
            return Has($"using {other._namespace};")
                || other._types.Any(type => (isEnclosed && Words.Contains(type))
                    || Has($"{lastPart}.{type} ") || Has($"{lastPart}.{type}."));
        }

        private bool Has(string text) => _code.Contains(text, StringComparison.Ordinal);
    }
}
