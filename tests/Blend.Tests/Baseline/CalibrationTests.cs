using Blend.Simulation;

namespace Blend.Tests.Baseline;

/// <summary>MAPQ q promises that a read is wrong with a chance of at most 10^(-q/10).</summary>
[Collection(nameof(BaselineRuns))]
public sealed class CalibrationTests(BaselineRuns runs)
{
    // A mapper that keeps its promise exactly exceeds a band's allowance this often.
    private const double FalseAlarms = 0.01;

    public static TheoryData<string> Cases => [.. BaselineCase.All.Values.Where(chosen => !chosen.IsOverlap).Select(chosen => chosen.Name)];

    [Theory]
    [MemberData(nameof(Cases))]
    public void No_more_reads_of_the_reference_are_misplaced_than_MAPQ_promises(string name) =>
        BrokenPromises(runs.Of(name).Where(result => result.Read.Origin?.Contig is "chr1" or "chr2")).Should().BeEmpty();

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_promise_holds_with_foreign_reads_among_them(string name) =>
        BrokenPromises(runs.Of(name).Where(result => result.Read.Origin is not null)).Should().BeEmpty();

    [Theory]
    [InlineData(0.002, 0)]
    [InlineData(0.1, 1)]
    [InlineData(1, 4)]
    [InlineData(100, 124)]
    public void The_allowance_is_the_99th_percentile_of_a_Poisson_count(double expected, int allowed) =>
        Allowance(expected).Should().Be(allowed);

    /// <summary>A line for each band of ten MAPQ values that has too many wrong reads. MAPQ 0 promises nothing.</summary>
    private static string BrokenPromises(IEnumerable<BaselineResult> results) => string.Concat(
        from result in results
        where result.Rows.Length > 0 && result.Rows[0].Number(11) > 0
        group result by result.Rows[0].Number(11) / 10 into band
        orderby band.Key
        let allowed = Allowance(band.Sum(result => Math.Pow(10, -result.Rows[0].Number(11) / 10.0)))
        let wrong = band.Where(result => !IsRight(result.Rows[0], result.Read.Origin!.Value)).Select(result => result.Read.Name).ToArray()
        where wrong.Length > allowed
        select $"\nMAPQ {10 * band.Key} to {(10 * band.Key) + 9}: {wrong.Length} of {band.Count()} are wrong, and {allowed} may be, "
            + $"such as {string.Join(' ', wrong.Take(3))}");

    // A mate's origin is its fragment and a transcript's its gene, so either interval may be the longer.
    private static bool IsRight(Row primary, ReadOrigin origin)
    {
        var place = new ReadOrigin(primary[5], primary.Number(7), primary.Number(8), primary[4] == "-");
        return 2 * place.SharedBases(origin) >= Math.Min(place.Length, origin.Length);
    }

    private static int Allowance(double expected)
    {
        int count = 0;
        for (double logChance = -expected, tail = 1; (tail -= Math.Exp(logChance)) > FalseAlarms;)
            logChance += Math.Log(expected / ++count);
        return count;
    }
}
