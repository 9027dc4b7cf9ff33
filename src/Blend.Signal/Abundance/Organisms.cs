using System.Text;
using Blend.Reading;
using Blend.Sequences;

namespace Blend.Signal.Abundance;

/// <summary>Which organism each reference sequence belongs to. Organisms are numbered in the order of the reference.</summary>
internal sealed record Organisms(string[] Names, int[] OfSequence)
{
    // What a header calls the second column. Any other first row may be a misspelt name, which must not pass unnoticed.
    private static readonly string[] Headings = ["organism", "species", "taxon", "genome", "name"];

    /// <summary>Reads rows of a sequence's name and its organism's. A sequence that is not listed is an organism of its own.</summary>
    public static Organisms Read(string? path, SequenceCatalog catalog)
    {
        Dictionary<string, string> listed = path is null ? [] : ReadTable(path, catalog);
        OrderedDictionary<string, int> numbers = [];
        int[] ofSequence = new int[catalog.Count];
        for (int sequence = 0; sequence < catalog.Count; sequence++)
        {
            string name = Encoding.UTF8.GetString(catalog.Name(sequence));
            name = listed.GetValueOrDefault(name, name);
            numbers.TryAdd(name, numbers.Count);
            ofSequence[sequence] = numbers[name];
        }
        return new Organisms([.. numbers.Keys], ofSequence);
    }

    private static Dictionary<string, string> ReadTable(string path, SequenceCatalog catalog)
    {
        using var table = new TableReader(path);
        Dictionary<string, string> listed = [];
        while (table.NextRow())
        {
            if (catalog.Find(table[0]) < 0)
                table.SplitAsCsv();
            (string sequence, string organism) = (table.Text(0), table.TextFrom(1));
            if (organism.Length == 0 || organism.Contains('\t') || (table.Count > 2 && !table.IsSplitAtSpaces))
                throw table.RowFault("a row is a sequence's name, a tab, and its organism's name");
            if (organism.Contains('\uFFFD'))
                throw table.RowFault("the organism's name is not UTF-8 text");

            // A no-break space, as in names copied from the web, would make two organisms that look alike.
            organism = organism.Replace('\u00A0', ' ');
            bool isKnown = catalog.Find(Encoding.UTF8.GetBytes(sequence)) >= 0;
            if (!isKnown && listed.Count == 0 && Headings.Contains(organism, StringComparer.OrdinalIgnoreCase))
                continue;
            if (!isKnown)
                throw table.RowFault($"the reference has no sequence named '{sequence}'");
            if (!listed.TryAdd(sequence, organism) && listed[sequence] != organism)
                throw table.RowFault($"{sequence} already belongs to {listed[sequence]}");
        }
        return listed.Count > 0 ? listed : throw table.Fault("the table of organisms has no rows");
    }
}
