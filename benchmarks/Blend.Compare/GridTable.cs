using Blend.Compare.Inputs;

namespace Blend.Compare;

/// <summary>One Markdown table. Its first <paramref name="TextColumns"/> are set flush left, and whole numbers get commas.</summary>
internal sealed record Grid(int TextColumns, string[] Columns, IEnumerable<object[]> Rows);

/// <summary>Tables that have a method of their own, and a folder for outputs that lasts while they are measured.</summary>
internal abstract record GridTable(string Name, string Description) : Table(Name, Description)
{
    public sealed override IEnumerable<string> Lines(Comparison comparison)
    {
        string scratch = InputCache.Scratch(Name);
        try
        {
            foreach (Grid grid in Grids(comparison, scratch))
            {
                yield return Line(grid.Columns);
                yield return $"|{string.Concat(grid.Columns.Select((_, column) => column < grid.TextColumns ? "---|" : "--:|"))}";
                foreach (object[] row in grid.Rows)
                    yield return Line(row.Select(cell => cell is int or long ? $"{cell:N0}" : $"{cell}"));
                yield return "";
            }
        }
        finally
        {
            Directory.Delete(scratch, recursive: true);
        }
    }

    protected static string Percent(double part, double whole) => whole == 0 ? "-" : $"{100 * part / whole:F1} %";

    /// <summary>Each grid's rows are taken before the next grid is asked for.</summary>
    protected abstract IEnumerable<Grid> Grids(Comparison comparison, string scratch);
}
