using System.Buffers;
using Blend.Platform;
using Blend.Reading;
using Blend.Sam;
using Blend.Sequences;

namespace Blend.Writing;

/// <summary>The lines that open a SAM file.</summary>
internal static class SamHeader
{
    private static readonly SearchValues<byte> ReferenceNameBytes =
        SearchValues.Create("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&*+./:;=?@^_|~-"u8);

    /// <summary>SAM has no way to declare an empty sequence, and nothing can map to one.</summary>
    public static bool Declares(SequenceCatalog catalog, int target) => catalog.Length(target) > 0;

    /// <summary>
    /// Refuses a target name that would change the meaning of a record. The other names that SAM forbids only draw a warning:
    /// they are common, samtools takes them, and a changed name would no longer match the reference.
    /// </summary>
    public static void CheckNames(SequenceCatalog catalog, Action<string> warn)
    {
        int firstOdd = -1, odd = 0;
        for (int target = 0; target < catalog.Count; target++)
        {
            ReadOnlySpan<byte> name = catalog.Name(target);
            if (!Declares(catalog, target))
                continue;
            if (name is [] or [(byte)'*' or (byte)'=', ..] || name.ContainsAnyExcept(SamText.NameBytes))
            {
                throw new BlendException(
                    $"{Locate(target)}: SAM forbids a name that starts with * or =, or has white space; rename it, or write PAF");
            }
            if (name.ContainsAnyExcept(ReferenceNameBytes) && odd++ == 0)
                firstOdd = target;
        }
        if (odd > 0)
        {
            warn($"{Locate(firstOdd)}{(odd > 1 ? $" and {odd - 1} more" : "")}: SAM forbids commas, quotes, brackets, backslashes and "
                + "non-ASCII characters in a name; it is written unchanged, but some tools will refuse it");
        }

        string Locate(int target) => $"reference sequence {target + 1} ({InputReport.Show(catalog.Name(target))})";
    }

    public static void Write(SequenceCatalog catalog, IReadOnlyList<string> originLines, TextBuffer text, bool isSorted = false)
    {
        text.Append(isSorted ? "@HD\tVN:1.6\tSO:coordinate\n"u8 : "@HD\tVN:1.6\tSO:unsorted\tGO:query\n"u8);
        for (int target = 0; target < catalog.Count; target++)
        {
            if (!Declares(catalog, target))
                continue;
            text.Append("@SQ\tSN:"u8).Append(catalog.Name(target)).Append("\tLN:"u8).Append(catalog.Length(target));
            text.Append(catalog.IsCircular(target) ? "\tTP:circular\n"u8 : "\n"u8);
        }
        foreach (string line in originLines)
            text.Append(line).Append('\n');
    }

    /// <summary>Appends the BAM header that goes with SAM's, and returns the number that it gives each target.</summary>
    public static int[] WriteBam(ReadOnlySpan<byte> samHeader, SequenceCatalog catalog, TextBuffer bytes)
    {
        int[] numbers = new int[catalog.Count];
        int count = 0;
        for (int target = 0; target < catalog.Count; target++)
            numbers[target] = Declares(catalog, target) ? count++ : -1;

        bytes.Append(BamHeader.Magic).AppendBinary(samHeader.Length).Append(samHeader).AppendBinary(count);
        for (int target = 0; target < catalog.Count; target++)
        {
            ReadOnlySpan<byte> name = catalog.Name(target);
            if (numbers[target] >= 0)
                bytes.AppendBinary(name.Length + 1).Append(name).Append((byte)0).AppendBinary(catalog.Length(target));
        }
        return numbers;
    }
}
