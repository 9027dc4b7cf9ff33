using System.Globalization;
using System.Text.RegularExpressions;

namespace Blend.Compare.Scoring;

/// <summary>A variant on a genome of one contig. <paramref name="Kind"/> is a SNP's new base, or a structural variant's type.</summary>
internal sealed partial record Variant(int Position, string Kind, int Length, bool IsStructural)
{
    private const int FarthestBreakpoint = 100;

    public static Variant[] Parse(IEnumerable<string> vcf) =>
    [
        .. from line in vcf
           where !line.StartsWith('#')
           let fields = line.Split('\t')
           let type = TypeField().Match(fields[7])
           let length = Number($"0{LengthField().Match(fields[7])}")
           select new Variant(Number(fields[1]), type.Success ? type.Value : fields[4], length, type.Success),
    ];

    /// <summary>How many true variants are called, and how many calls are of none. A second call of the same variant is false.</summary>
    public static (int True, int False) Score(IEnumerable<Variant> truth, Variant[] calls)
    {
        int found = truth.Count(variant => calls.Any(variant.Matches));
        return (found, calls.Length - found);
    }

    private bool Matches(Variant call) => Math.Abs(call.Position - Position) <= (IsStructural ? FarthestBreakpoint : 0)
        && call.Kind == Kind && 10 * Math.Abs(call.Length - Length) <= Length;

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    [GeneratedRegex("(?<=SVTYPE=)[A-Z]+")]
    private static partial Regex TypeField();

    [GeneratedRegex("(?<=SVLEN=-?)[0-9]+")]
    private static partial Regex LengthField();
}
