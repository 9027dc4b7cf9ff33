namespace Blend.Simulation;

/// <summary>A read, and the half-open interval of the forward strand that it was copied from.</summary>
public sealed record SimulatedRead(string Name, string Bases, string Contig, int Start, int End, bool IsReverse)
{
    /// <summary>As FASTQ writes them, or null for a constant quality.</summary>
    public string? Qualities { get; init; }
}
