using Blend.Runs;

namespace Blend.Tests.Baseline;

/// <summary>Notices any change in where reads go. scripts/renew-baseline accepts one.</summary>
[Collection(nameof(BaselineRuns))]
public sealed class BaselineTests(BaselineRuns runs)
{
    public static TheoryData<string> Cases => [.. BaselineCase.All.Keys];

    [Theory]
    [MemberData(nameof(Cases))]
    public void Every_read_has_the_records_of_the_baseline(string name)
    {
        BaselineResult[] results = runs.Of(name);
        string[] stored = Digest.Load(name);
        string[] now = [Digest.Heading(results.Select(result => result.Read)), .. results.Select(Digest.Line)];
        if (stored.SequenceEqual(now))
            return;

        string change = stored.FirstOrDefault() == now[0]
            ? Describe(name, results, stored[1..], now[1..])
            : $"{name}: the baseline is missing, or of other reads.\n";
        if (Environment.GetEnvironmentVariable("BLEND_BASELINE_REPORT") is not { Length: > 0 } report)
        {
            Assert.Fail($"{change}\nIf that is meant, run scripts/renew-baseline, and say why in the commit.");
            return;
        }
        Digest.Save(name, now);
        File.AppendAllText(report, change + "\n");
    }

    [Fact]
    public void Every_preset_has_a_case() =>
        Presets.All.DistinctBy(preset => preset.Options).Select(preset => preset.Name)
            .Should().BeSubsetOf(BaselineCase.All.Values.Select(chosen => chosen.Preset));

    [Fact]
    public void A_read_that_moves_shows_in_the_table()
    {
        BaselineResult[] results = runs.Of("map-hifi");
        string[] now = [.. results.Select(Digest.Line)], stored = [.. now];
        int read = Array.FindIndex(results, result => result.Rows is [Row row] && row[5] == "chr1");
        stored[read] = stored[read].Replace("chr1", "chr2", StringComparison.Ordinal);

        Describe("map-hifi", results, stored, now).Should().Contain(results[read].Read.Name).And.MatchRegex("Moved to another place +1 ");
    }

    private string Describe(string name, BaselineResult[] results, string[] stored, string[] now)
    {
        BaselineRead[] reads = [.. results.Select(result => result.Read)];
        string[] changed = [.. reads.Where((_, read) => stored[read] != now[read]).Select(read => read.Name)];
        string summary = $"{name}: {changed.Length} of {reads.Length} reads differ, such as {string.Join(' ', changed.Take(3))}\n"
            + $"There were {stored.Sum(Digest.RecordCount)} records, and are {now.Sum(Digest.RecordCount)}.\n";
        // Overlaps have no primary records to compare.
        if (BaselineCase.All[name].IsOverlap)
            return summary;
        string before = runs.Files.Write("baseline.paf", Digest.ToPaf(reads, stored));
        return $"{summary}The table cannot see CIGARs or secondary records.\n"
            + runs.Files.Run("diff", before, runs.Files.Write("now.paf", Digest.ToPaf(reads, now))).Output;
    }
}
