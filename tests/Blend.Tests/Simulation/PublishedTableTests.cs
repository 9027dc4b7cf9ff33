using Blend.Compare;
using Blend.Compare.Running;

namespace Blend.Tests.Simulation;

public class PublishedTableTests
{
    private static readonly string[] Printed = ["| a |", "| $1 |", "", "A remark", "| b |"];

    [Fact]
    public void Each_case_can_be_chosen_alone() => Cases.All.Should().AllSatisfy(each =>
        Tables.Named([each.Name]).Cast<CaseTable>().Single().Cases.Should().Equal(each));

    [Fact]
    public void A_word_that_matches_nothing_is_refused() =>
        FluentActions.Invoking(() => Tables.Named(["map-", "mop-"])).Should().Throw<CompareException>().WithMessage("*mop-*");

    [Fact]
    public void Every_marker_in_the_manual_is_closed_and_names_a_table() => Pages.Paths().Should().AllSatisfy(path =>
    {
        int markers = File.ReadLines(path).Count(line => line.StartsWith("<!-- benchmarks/compare", StringComparison.Ordinal));
        Pages.NamesIn(File.ReadAllText(path)).Should().HaveCount(markers, path)
            .And.NotContain(name => !Tables.All.Any(table => table.Name == name));
    });

    [Fact]
    public void Tables_replace_what_stands_between_their_own_markers() =>
        Pages.Fill(Marked("x 2", "| old |\n") + Marked("x-y", "| other |\n") + Marked("x", ""), "x", Printed)
            .Should().Be(Marked("x 2", "| b |\n") + Marked("x-y", "| other |\n") + Marked("x", "| a |\n| $1 |\n"));

    [Fact]
    public void A_marker_without_an_end_takes_no_prose_with_it()
    {
        string page = "<!-- benchmarks/compare x -->\n| old |\n\n" + Marked("y", "");

        Pages.Fill(page, "x", Printed).Should().Be(page);
    }

    [Fact]
    public void A_marker_for_a_table_that_was_not_printed_is_refused() =>
        FluentActions.Invoking(() => Pages.Fill(Marked("x 3", ""), "x", Printed)).Should().Throw<CompareException>();

    [Fact]
    public void Until_all_are_printed_the_later_tables_stay_as_they_are() =>
        Pages.Fill(Marked("x 2", "") + Marked("x 3", "| old |\n"), "x", Printed, isComplete: false)
            .Should().Be(Marked("x 2", "| b |\n") + Marked("x 3", "| old |\n"));

    [Fact]
    public void A_table_runs_once_and_the_summary_last() =>
        Tables.Named(["summary", "ani", "ends", "ani"]).Select(table => table.Name).Should().Equal("ani", "ends", "summary");

    [Theory]
    [InlineData(true, "2.00 / 50.0", "25")]
    [InlineData(false, "20.0 / 150.0", "7.5")]
    public void Indexing_is_taken_off_both_programs_or_neither(bool indexesApart, string seconds, string lead)
    {
        ScoredRun blend = new(new(new(20, 10), new(18, 9), 1024), ["1"], ["a", "b", "c"]);
        ScoredRun peer = new(new(new(150, 80), new(100, 50), 4096), ["2"], ["c", "d"]);

        new CaseFigures(Cases.All[0] with { IndexesApart = indexesApart }, ["Quality"], blend, peer, "").Cells.Should().Contain(
            new("CPU s", seconds), new("Times faster", lead), new("Share of its memory", "25 %"), new("Quality", "1 / 2"),
            new("Only Blend", "2"), new("Only minimap2", "1"));
    }

    [Fact]
    public void Indexing_time_comes_from_the_log_and_a_late_sample_counts_against_Blend()
    {
        var sample = new Seconds(Cpu: 20, Wall: 11);

        IndexingTime.From("[M::mm_idx_stat::10.000*1.50] distinct minimizers", sample, threads: 2).Should().Be(new Seconds(15, 10));
        IndexingTime.From("[blend 10.00s] indexed 47 sequences", sample, threads: 2).Should().Be(new Seconds(18, 10));
        IndexingTime.From("[blend 10.00s] sorted 5 records in memory", sample, threads: 2).Should().BeNull();
    }

    private static string Marked(string name, string table) => $"Prose\n<!-- benchmarks/compare {name} -->\n{table}<!-- end -->\n";
}
