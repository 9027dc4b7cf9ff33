using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace Blend.Tests;

public class LayerTests
{
    // From the bottom up. A folder may use only those before it.
    private static readonly string[] Layers =
        ["Pipeline", "Sequences", "Alignment", "Formats", "Seeding", "Indexing", "Chaining", "Mapping", "Plotting", "Library"];

    [Fact]
    public void No_stage_of_the_core_knows_a_higher_one()
    {
        DirectoryInfo[] folders = new DirectoryInfo(CoreFolder()).GetDirectories();

        folders.Select(folder => folder.Name).Should().BeEquivalentTo(Layers);
        foreach (DirectoryInfo folder in folders)
        {
            // Within the root namespace, a sibling can be named without "Blend." in front.
            string names = string.Join('|', Layers.SkipWhile(layer => layer != folder.Name).Skip(1).Append("Cli"));
            var higher = new Regex($@"(\bBlend\.|(?<![\w.]))({names})(;|\.[A-Z])");
            foreach (FileInfo file in folder.GetFiles("*.cs", SearchOption.AllDirectories))
                File.ReadLines(file.FullName).Should().NotContain(line => higher.IsMatch(line), file.Name);
        }
    }

    private static string CoreFolder([CallerFilePath] string thisFile = "") =>
        Path.Combine(Path.GetDirectoryName(thisFile)!, "../../src/Blend.Core");
}
