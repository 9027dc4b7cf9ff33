namespace Blend.Simulation;

/// <summary>A donor that differs from the reference as one person does from another, and knows where its bases came from.</summary>
public sealed class Individual
{
    private const int BasesPerStructuralVariant = 100_000;
    private const double VaryingRepeatShare = 0.3;

    private static readonly ErrorModel Snps = new(Substitutions: 0.001, 0, 0);

    // The stretches that were copied from the reference, in the donor's order.
    private readonly List<ReadOrigin> _sources = [];
    private readonly List<int> _starts = [];

    public Individual(string contig, Donor donor)
    {
        (Contig, Donor) = (contig, donor);
        int inDonor = 0, inReference = 0;
        foreach (StructuralVariant variant in donor.Variants)
        {
            Copy(variant.Kind == VariantKind.TandemDuplication ? variant.End : variant.Position);
            inReference = variant.Kind == VariantKind.Deletion ? variant.End : variant.Position;
            if (variant.Kind == VariantKind.Insertion)
                inDonor += variant.Length;
            else if (variant.Kind == VariantKind.Inversion)
                Copy(variant.End, isReverse: true);
            else if (variant.Kind == VariantKind.TandemDuplication)
                Copy(variant.End);
        }
        Copy(inReference + donor.Bases.Length - inDonor);

        void Copy(int end, bool isReverse = false)
        {
            if (end == inReference)
                return;
            _starts.Add(inDonor);
            _sources.Add(new(contig, inReference, end, isReverse));
            (inDonor, inReference) = (inDonor + end - inReference, end);
        }
    }

    public string Contig { get; }

    public Donor Donor { get; }

    /// <summary>
    /// Has a SNP in every 1,000 bases, and one of <see cref="Donor"/>'s structural variants in every 100 kb. Three tandem repeats in
    /// ten gain or lose up to half of their units.
    /// </summary>
    public static Individual Draw(SeededRandom random, string contig, string reference)
    {
        StructuralVariant[] large = Donor.DrawVariants(random, reference.Length, reference.Length / BasesPerStructuralVariant);
        List<StructuralVariant> variants = [.. large];
        int next = 0;
        foreach (TandemRepeat repeat in TandemRepeat.FindIn(reference))
        {
            while (next < large.Length && large[next].End < repeat.Start)
                next++;
            if ((next < large.Length && large[next].Position <= repeat.End) || random.NextDouble() >= VaryingRepeatShare)
                continue;
            VariantKind kind = random.NextBool() ? VariantKind.Deletion : VariantKind.TandemDuplication;
            variants.Add(new(kind, repeat.Start, repeat.Period * (1 + random.Next(repeat.Copies / 2))));
        }
        return new(contig, Donor.Plant(random, Snps.Apply(random, reference), [.. variants.OrderBy(variant => variant.Position)]));
    }

    /// <summary>
    /// Where an interval of the donor lies in the reference: the span of what it has from each strand. That is two origins at an
    /// inversion, and none within an insertion.
    /// </summary>
    public IEnumerable<ReadOrigin> OriginsOf(ReadOrigin interval)
    {
        List<ReadOrigin> parts = [];
        int found = _starts.BinarySearch(interval.Start);
        for (int i = found >= 0 ? found : Math.Max(0, ~found - 1); i < _starts.Count && _starts[i] < interval.End; i++)
        {
            ReadOrigin source = _sources[i];
            int from = Math.Max(0, interval.Start - _starts[i]), to = Math.Min(source.Length, interval.End - _starts[i]);
            if (from >= to)
                continue;
            parts.Add(source.IsReverse
                ? source with { Start = source.End - to, End = source.End - from }
                : source with { Start = source.Start + from, End = source.Start + to });
        }
        return parts.GroupBy(part => part.IsReverse).Select(strand =>
            new ReadOrigin(Contig, strand.Min(part => part.Start), strand.Max(part => part.End), strand.Key != interval.IsReverse));
    }
}
