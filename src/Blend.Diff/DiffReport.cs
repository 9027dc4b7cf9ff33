using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Blend.Diff;

/// <summary>Words a comparison, as a table or as JSON.</summary>
internal sealed class DiffReport(ReadComparison comparison, double share)
{
    private static readonly string[] Sides = ["a", "b", "only_a", "only_b"], Bands = ["0", "1-19", "20+"];

    private static readonly string[] FeatureLabels =
        ["Reads", "Mapped reads", "Sure reads (MAPQ 20+)", "Split reads (2+ records)", "Long indels (50+ bases)"];

    private static readonly string[] OutcomeLabels =
    [
        "Same alignment, same MAPQ", "Same alignment, other MAPQ", "Same ends, other CIGAR", "Same place, other ends",
        "Moved to another place", "Mapped only in A", "Mapped only in B", "Unmapped in both",
    ];

    private MappingFile[] Files => comparison.Files;

    public static string KeyOf<T>(T value) where T : Enum => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    public string Table()
    {
        long compared = comparison.Outcomes.Take(OutcomeLabels.Length).Sum();
        string[] lines =
        [
            $"A: {Files[0].Reader.DisplayName}", $"B: {Files[1].Reader.DisplayName}",
            .. share < 1 ? [$"All figures are of a sample: {100 * share:0.####} % of the reads."] : Array.Empty<string>(),
            "", Row("", "in A", "in B", "only in A", "only in B"),
            .. FeatureLabels.Select((label, feature) => Row(label, Counts((Feature)feature).Select(count => $"{count:N0}"))),
            Row("Aligned bases", Files.Select(file => $"{file.AlignedBases:N0}")),
            Row("Identity of those", Files.Select(file => $"{file.Identity:P2}")),
            "", $"Of the {compared:N0} reads " + (compared == comparison.InBoth ? "in both files:"
                : $"compared ({comparison.InBoth:N0} are in both files; a read that PAF lacks is unmapped):"),
            .. OutcomeLabels.Zip(comparison.Outcomes, (label, count) => Row($"  {label}", $"{count:N0}", $"{(double)count / compared:P2}")),
            .. comparison.Outcomes[(int)Outcome.Moved] == 0 ? Array.Empty<string>() :
            [
                "", "The moved reads by MAPQ (at 0, a mapper picks one of several equally good places):",
                Row("", Bands.Select(band => $"{band} in B")),
                .. Bands.Zip(comparison.Moved, (band, counts) => Row($"  {band} in A", counts.Select(count => $"{count:N0}"))),
            ],
        ];
        return string.Join('\n', lines) + "\n";
    }

    public string Json()
    {
        JsonObject json = new() { ["files"] = Object(Sides, Files.Select(file => (JsonNode?)file.Reader.DisplayName)), ["sample"] = share };
        foreach (Feature feature in Enum.GetValues<Feature>())
            json[KeyOf(feature)] = Object(Sides, Counts(feature).Select(count => (JsonNode?)count));
        json["aligned_bases"] = Object(Sides, Files.Select(file => (JsonNode?)file.AlignedBases));
        json["identity"] = Object(Sides, Files.Select(file => (JsonNode?)file.Identity));
        json["reads_in_both"] = comparison.InBoth;
        json["outcomes"] = Object(Enum.GetValues<Outcome>().Select(KeyOf), comparison.Outcomes.Select(count => (JsonNode?)count));
        json["moved_by_mapq"] = Object(Bands, comparison.Moved.Select(counts => Object(Bands, counts.Select(count => (JsonNode?)count))));
        return json.ToJsonString(new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }) + "\n";
    }

    private static JsonObject Object(IEnumerable<string> keys, IEnumerable<JsonNode?> values) => new(keys.Zip(values, KeyValuePair.Create));

    private static string Row(string label, params IEnumerable<string> cells) => label.PadRight(29)
        + string.Concat(cells.Select((cell, column) => (cell == "" ? " unknown" : $" {cell}").PadLeft(column < 2 ? 14 : 11)));

    // Without CIGARs, a file's indels are unknown, and so is what either file has alone.
    private IEnumerable<long?> Counts(Feature feature) => comparison.Features[(int)feature].Select((count, column) =>
        feature == Feature.LongIndels && (column < 2 ? Files[column].LacksCigars : Files.Any(file => file.LacksCigars))
            ? null : (long?)count);
}
