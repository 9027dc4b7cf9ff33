using System.Xml.Linq;
using Blend.Compare;
using Blend.Compare.Running;

namespace Blend.Tests.Simulation;

public class SpeedChartTests
{
    private static readonly string[] Header = ["| Job | Memory | Times faster than minimap2 |", "|---|--:|--:|"];

    [Fact]
    public void The_committed_chart_is_what_the_readmes_table_gives() =>
        File.ReadAllText(Checkout.PathOf(SpeedChart.ChartPath)).Should().Be(
            SpeedChart.Draw(File.ReadLines(Checkout.PathOf(SpeedChart.TablePath))), "benchmarks/compare write-chart draws it");

    [Fact]
    public void Each_row_gets_a_bar_in_proportion_with_its_job_and_figure()
    {
        string chart = SpeedChart.Draw([.. Header, "| A & *b* | 9 % | 50 |", "| C | 1 % | 2.5 |", "", "| Another table | 1 | 1 |"]);
        XElement[] parts = [.. XElement.Parse(chart).Elements()];

        parts.Where(part => part.Name.LocalName == "rect").Select(bar => (double?)bar.Attribute("width")).Should().Equal(400, 20);
        parts.Where(part => part.Name.LocalName == "text").Select(text => text.Value)
            .Should().Equal("Times faster than minimap2", "A & b", "50×", "C", "2.5×", "minimap2 = 1");
    }

    [Theory]
    [InlineData("", "*no table*")]
    [InlineData("| A | 9 % | many |", "*'A' has 'many'*")]
    [InlineData("| A | 9 % |", "*'A' has ''*")]
    public void A_table_without_figures_is_refused(string row, string message) =>
        FluentActions.Invoking(() => SpeedChart.Draw([.. Header, row])).Should().Throw<CompareException>().WithMessage(message);
}
