namespace Blend.Simulation;

public enum VariantKind
{
    Deletion,
    Insertion,
    Inversion,
    TandemDuplication,
}

/// <summary>One difference between a donor and its reference.</summary>
/// <param name="Kind">What happened.</param>
/// <param name="Position">The first reference base affected, from 0. An insertion stands before it.</param>
/// <param name="Length">How many bases were deleted, inserted, inverted or doubled.</param>
public sealed record StructuralVariant(VariantKind Kind, int Position, int Length)
{
    /// <summary>The reference position just past the variant.</summary>
    public int End => Kind == VariantKind.Insertion ? Position : Position + Length;

    /// <summary>The name that VCF gives this kind in SVTYPE.</summary>
    public string VcfType => Kind switch
    {
        VariantKind.Deletion => "DEL",
        VariantKind.Insertion => "INS",
        VariantKind.Inversion => "INV",
        _ => "DUP",
    };
}
