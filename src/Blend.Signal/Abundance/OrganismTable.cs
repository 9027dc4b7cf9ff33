using System.Text;
using Blend.Reading;
using Blend.Sequences;

namespace Blend.Signal.Abundance;

/// <summary>
/// Reads the table that gives each sequence's organism. The sequence is in the first column, and the organism in the second,
/// unless a header points to another. Further columns are ignored.
/// </summary>
internal static class OrganismTable
{
    // What a header may call the organisms' column, in lower case and without punctuation. Of several, the earliest here is taken.
    private static readonly string[] Headings =
        ["organism", "organismname", "species", "speciesname", "scientificname", "taxon", "taxonname", "genome", "name"];

    /// <summary>The organism's name for each sequence that is listed.</summary>
    public static Dictionary<string, string> Read(string path, SequenceCatalog catalog, Action<string> warn)
    {
        using var table = new TableReader(path);
        Dictionary<string, string> listed = [];
        var layout = new Layout(Column: 1, ColumnsAfter: 0);
        BlendException? doubt = null;
        for (bool isFirst = true; table.NextRow(); isFirst = false)
        {
            if (catalog.Find(table[0]) < 0)
                table.SplitAsCsv();
            string sequence = table.Text(0);
            if (catalog.Find(Encoding.UTF8.GetBytes(sequence)) >= 0)
            {
                string organism = OrganismOf(table, layout);
                if (!listed.TryAdd(sequence, organism) && listed[sequence] != organism)
                    throw table.RowFault($"{sequence} already belongs to {listed[sequence]}");
            }
            else if (listed.Count == 0 && LayoutOf(table) is { } headed)
            {
                (layout, doubt) = (headed, null);
            }
            else
            {
                BlendException unknown = table.RowFault($"the reference has no sequence named '{sequence}'");
                doubt = isFirst ? unknown : throw (listed.Count == 0 ? doubt ?? unknown : unknown);
            }
        }
        if (listed.Count == 0)
            throw doubt ?? table.Fault("the table of organisms has no rows");

        // A first row in unknown words is a header, or else the misspelt name of a sequence that no other row lists.
        if (doubt is not null && listed.Count < catalog.Count)
            warn($"{doubt.Message}; the line is taken for a header");
        return listed;
    }

    private static Layout? LayoutOf(TableReader header)
    {
        string[] cells = [.. Enumerable.Range(0, header.Count)
            .Select(column => string.Concat(header.Text(column).Where(char.IsAsciiLetter)).ToLowerInvariant())];
        foreach (string heading in Headings)
        {
            if (Array.IndexOf(cells, heading, 1) is > 0 and int column)
                return new Layout(column, cells[column..].SkipWhile(Headings.Contains).Count());
        }
        return null;
    }

    private static string OrganismOf(TableReader row, Layout layout)
    {
        // Where only spaces part the cells, a name of several words has become several cells.
        int words = row.IsSplitAtSpaces ? Math.Max(1, row.Count - layout.Column - layout.ColumnsAfter) : 1;
        string organism = string.Join(' ', Enumerable.Range(layout.Column, words).Select(row.Text));
        if (organism.Length == 0 || organism.Contains('\t'))
            throw row.RowFault($"a row is a sequence's name and, in column {layout.Column + 1}, its organism's name");
        if (organism.Contains('\uFFFD'))
            throw row.RowFault("the organism's name is not UTF-8 text");

        // A no-break space, as in names copied from the web, would make two organisms that look alike.
        return organism.Replace('\u00A0', ' ');
    }

    /// <summary>The organisms' column, counted from 0, and how many the header has after it.</summary>
    private readonly record struct Layout(int Column, int ColumnsAfter);
}
