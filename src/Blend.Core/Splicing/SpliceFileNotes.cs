using System.Text;
using Blend.Sequences;

namespace Blend.Splicing;

/// <summary>The doubts about a run's files of splice sites. They wait for the reference, which is read after them.</summary>
internal sealed class SpliceFileNotes
{
    public List<(PositionTable Table, string? OddRows)> Files { get; } = [];

    /// <summary>A file that has no known sequence at all gets its line from <see cref="SpliceOptions.Warnings"/>.</summary>
    public IEnumerable<string> Warnings(SequenceCatalog catalog) =>
        Files.SelectMany(file => new[] { file.OddRows, UnknownNames(file.Table, catalog) }).OfType<string>();

    private static string? UnknownNames(PositionTable table, SequenceCatalog catalog)
    {
        int[] unknown = [.. Enumerable.Range(0, table.Names.Count).Where(i => catalog.Find(table.Names.Name(i)) < 0)];
        return unknown.Length == 0 || unknown.Length == table.Names.Count ? null
            : $"{table.Source}: the reference lacks {unknown.Length} of its {table.Names.Count} sequences, "
                + $"such as {Encoding.UTF8.GetString(table.Names.Name(unknown[0]))}";
    }
}
