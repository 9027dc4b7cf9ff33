using System.Globalization;
using System.Text.Json;
using Blend.Hits;

namespace Blend.Cli.Map;

/// <summary>The keys of <c>--stats</c> that describe the records, and spare a second pass over them.</summary>
internal static class AlignmentStats
{
    private static readonly int[] Percentiles = [1, 5, 25, 50, 75, 95, 99];

    public static void Write(Utf8JsonWriter json, AlignmentTally tally)
    {
        json.WriteNumber("aligned_bases", tally.AlignedBases);
        WriteShare(json, "identity", tally.Identity);
        WriteShare(json, "gap_compressed_identity", tally.GapCompressedIdentity);
        json.WriteNumber("split_reads", tally.SplitReads);
        json.WriteStartObject("mapq");
        for (int quality = 0; quality < tally.MappingQualities.Length; quality++)
        {
            if (tally.MappingQualities[quality] > 0)
                json.WriteNumber(KeyOf(quality), tally.MappingQualities[quality]);
        }
        json.WriteEndObject();

        long properPairs = tally.FragmentLengths.Values.Sum();
        json.WriteNumber("pairs", tally.Pairs);
        json.WriteNumber("proper_pairs", properPairs);
        json.WritePropertyName("fragment_length");
        if (properPairs == 0)
            json.WriteNullValue();
        else
            WriteDistribution(json, [.. tally.FragmentLengths.Select(bin => (bin.Key, bin.Value)).OrderBy(bin => bin.Key)], properPairs);
    }

    private static void WriteDistribution(Utf8JsonWriter json, (int Length, long Count)[] bins, long total)
    {
        double mean = bins.Sum(bin => (double)bin.Length * bin.Count) / total;
        double variance = bins.Sum(bin => (bin.Length - mean) * (bin.Length - mean) * bin.Count) / total;
        json.WriteStartObject();
        json.WriteNumber("mean", Math.Round(mean, 1));
        json.WriteNumber("standard_deviation", Math.Round(Math.Sqrt(variance), 1));
        json.WriteStartObject("percentiles");
        int next = 0;
        long seen = 0;
        foreach (int percent in Percentiles)
        {
            while (100 * seen < percent * total)
                seen += bins[next++].Count;
            json.WriteNumber(KeyOf(percent), bins[next - 1].Length);
        }
        json.WriteEndObject();
        json.WriteEndObject();
    }

    private static void WriteShare(Utf8JsonWriter json, string key, double? share)
    {
        if (share is { } value)
            json.WriteNumber(key, Math.Round(value, 6));
        else
            json.WriteNull(key);
    }

    private static string KeyOf(int number) => number.ToString(CultureInfo.InvariantCulture);
}
