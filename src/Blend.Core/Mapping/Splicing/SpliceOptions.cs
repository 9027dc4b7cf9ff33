namespace Blend.Mapping.Splicing;

/// <summary>How introns are found.</summary>
internal sealed record SpliceOptions
{
    public bool IsOn { get; init; }
}
