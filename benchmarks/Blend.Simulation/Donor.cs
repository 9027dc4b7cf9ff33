using System.Text;

namespace Blend.Simulation;

/// <summary>A genome that differs from a reference by known structural variants, in reference order.</summary>
public sealed record Donor(string Bases, IReadOnlyList<StructuralVariant> Variants)
{
    private const int ShortestIndel = 50;
    private const int ShortestRearrangement = 800;
    private const int LongestVariant = 6_400;

    private static readonly VariantKind[] KindCycle =
    [
        VariantKind.Deletion, VariantKind.Insertion, VariantKind.Inversion,
        VariantKind.Deletion, VariantKind.Insertion, VariantKind.TandemDuplication,
    ];

    /// <summary>
    /// Plants evenly spaced variants: of every six, two deletions and two insertions of 50 bases to 6.4 kb, and one
    /// inversion and one tandem duplication of 800 bases to 6.4 kb. Each needs 12.8 kb of the reference.
    /// </summary>
    public static Donor Plant(SeededRandom random, string reference, int count) =>
        Plant(random, reference, DrawVariants(random, reference.Length, count));

    internal static StructuralVariant[] DrawVariants(SeededRandom random, int referenceLength, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        int spacing = referenceLength / (count + 1);
        if (spacing < 2 * LongestVariant)
            throw new ArgumentException($"{referenceLength} bases have no room for {count} variants", nameof(count));

        var variants = new StructuralVariant[count];
        for (int i = 0; i < count; i++)
        {
            VariantKind kind = KindCycle[i % KindCycle.Length];
            variants[i] = new(kind, ((i + 1) * spacing) - random.Next(spacing / 4), DrawLength(random, kind));
        }

        return variants;
    }

    /// <summary>Plants the given variants, which must be in order and not overlap. Insertions are random bases.</summary>
    public static Donor Plant(SeededRandom random, string reference, IReadOnlyList<StructuralVariant> variants)
    {
        var bases = new StringBuilder(reference.Length);
        int consumed = 0;
        foreach (StructuralVariant variant in variants)
        {
            if (variant.Position < consumed || variant.End > reference.Length)
                throw new ArgumentException($"{variant} is out of order or beyond the reference", nameof(variants));

            string original = reference[variant.Position..variant.End];
            bases.Append(reference, consumed, variant.Position - consumed).Append(variant.Kind switch
            {
                VariantKind.Deletion => "",
                VariantKind.Insertion => Genomes.Random(random, variant.Length),
                VariantKind.Inversion => Dna.ReverseComplement(original),
                _ => original + original,
            });
            consumed = variant.End;
        }

        return new(bases.Append(reference, consumed, reference.Length - consumed).ToString(), variants);
    }

    // Every doubling of the length is equally likely, because short variants far outnumber long ones.
    private static int DrawLength(SeededRandom random, VariantKind kind)
    {
        int shortest = kind is VariantKind.Deletion or VariantKind.Insertion ? ShortestIndel : ShortestRearrangement;
        int octaveStart = shortest << random.Next(int.Log2(LongestVariant / shortest));
        return random.Next(octaveStart, 2 * octaveStart);
    }
}
