using Blend.Compare.Running;
using Blend.Simulation;

namespace Blend.Compare.Scoring;

/// <summary>Reads the links and scaffolds that <c>blend ends</c> writes.</summary>
internal static class ScaffoldFiles
{
    public static TipLink[] Links(IEnumerable<string> gfa) =>
    [
        .. from row in Rows(gfa)
           where row[0] == "L"
           select new TipLink(new(row[1], row[2] == "-"), new(row[3], row[4] == "+"), Numbers.Whole(row[7].Split(':')[^1])),
    ];

    /// <summary>The joins of the scaffolds. Fails unless the AGP uses each contig once, and spells the scaffolds.</summary>
    public static TipLink[] Joins(IEnumerable<string> agp, Dictionary<string, string> contigs, Dictionary<string, string> scaffolds)
    {
        string[][] rows = [.. Rows(agp)];
        Dictionary<string, int> spelled = [];
        foreach (string[] row in rows)
        {
            string bases = IsContig(row) ? contigs.GetValueOrDefault(row[5], "") : new('N', Numbers.Whole(row[5]));
            int start = spelled.GetValueOrDefault(row[0]), end = spelled[row[0]] = start + bases.Length;
            string scaffold = scaffolds.GetValueOrDefault(row[0], "");
            if ((Numbers.Whole(row[1]) - 1, Numbers.Whole(row[2])) != (start, end) || end > scaffold.Length
                || scaffold[start..end] != (row[8] == "-" ? Dna.ReverseComplement(bases) : bases))
            {
                throw new CompareException($"the scaffolds do not have this line of the AGP: {string.Join(' ', row)}");
            }
        }
        if (scaffolds.Any(scaffold => spelled.GetValueOrDefault(scaffold.Key) != scaffold.Value.Length)
            || !rows.Where(IsContig).Select(row => row[5]).Order().SequenceEqual(contigs.Keys.Order()))
        {
            throw new CompareException("the AGP, the scaffolds and the contigs disagree");
        }

        return
        [
            .. from three in rows.Zip(rows.Skip(1), rows.Skip(2))
               where !IsContig(three.Second)
               let gap = three.Second[4] == "N" ? Numbers.Whole(three.Second[5]) : 0
               select new TipLink(new(three.First[5], three.First[8] == "-"), new(three.Third[5], three.Third[8] == "+"), gap),
        ];
    }

    /// <summary>The length of the shortest among the longest sequences that hold half of the bases.</summary>
    public static int N50(IEnumerable<string> sequences)
    {
        int[] lengths = [.. sequences.Select(bases => bases.Length).OrderDescending()];
        long total = lengths.Sum(length => (long)length), passed = 0;
        return lengths.First(length => 2 * (passed += length) >= total);
    }

    private static bool IsContig(string[] row) => row[4] == "W";

    private static IEnumerable<string[]> Rows(IEnumerable<string> lines) =>
        lines.Where(line => !line.StartsWith('#')).Select(line => line.Split('\t'));
}
