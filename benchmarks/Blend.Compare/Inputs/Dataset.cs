using Blend.Simulation;

namespace Blend.Compare.Inputs;

/// <summary>A recipe for a genome, reads and the truth about them. Equal recipes give equal files.</summary>
internal abstract record Dataset
{
    public const string Contig = "chr1";

    public abstract string Description { get; }

    /// <summary>The recipe that writes the genome, where several share one.</summary>
    public virtual Dataset? Reference => null;

    public virtual IReadOnlyList<string> ReadFiles => ["reads.fq"];

    /// <summary>The recipe at another size. One that probes a stated bound keeps its size.</summary>
    public virtual Dataset Scaled(double scale) => this;

    public abstract void Write(InputFiles files, SeededRandom random);

    protected static string Size(long bases) => bases switch
    {
        >= 1_000_000_000 => $"{bases / 1e9:0.#} Gb",
        >= 1_000_000 => $"{bases / 1e6:0.#} Mb",
        _ => $"{bases / 1e3:0.##} kb",
    };

    protected static string Percent(ErrorModel errors) => $"{100 * errors.Rate:0.##} % error";
}
