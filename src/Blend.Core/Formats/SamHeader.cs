using Blend.Sequences;

namespace Blend.Formats;

/// <summary>The lines that open a SAM file.</summary>
internal static class SamHeader
{
    public static void Write(SequenceCatalog catalog, IReadOnlyList<string> readGroups, string commandLine, TextBuffer text)
    {
        text.Append("@HD\tVN:1.6\tSO:unsorted\tGO:query\n"u8);
        for (int target = 0; target < catalog.Count; target++)
        {
            // SAM has no way to declare an empty sequence, and nothing can map to one.
            if (catalog.Length(target) > 0)
                text.Append("@SQ\tSN:"u8).Append(catalog.Name(target)).Append("\tLN:"u8).Append(catalog.Length(target)).Append('\n');
        }
        foreach (string line in readGroups)
            text.Append(line).Append('\n');
        string oneField = string.Concat(commandLine.Select(letter => char.IsControl(letter) ? ' ' : letter));
        text.Append("@PG\tID:blend\tPN:blend\tVN:"u8).Append(Product.Version).Append("\tCL:"u8).Append(oneField).Append('\n');
    }
}
