using Blend.Compare.Running;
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

    /// <summary>Writes minimap2's PAF, which stands for the truth about real sequences.</summary>
    protected static void Align(string flags, string target, string query, string output) =>
        Programs.RunInto(output, ["minimap2", .. flags.Split(' '), target, query], Timeout.InfiniteTimeSpan);

    /// <summary>Errors that are a third each substitutions, insertions and deletions.</summary>
    protected static ErrorModel EvenErrors(double rate) => new(rate / 3, rate / 3, rate / 3);

    protected static string Size(long bases) => bases switch
    {
        >= 1_000_000_000 => $"{bases / 1e9:0.#} Gb",
        >= 1_000_000 => $"{bases / 1e6:0.#} Mb",
        _ => $"{bases / 1e3:0.##} kb",
    };

    protected static string Percent(ErrorModel errors) => $"{100 * errors.Rate:0.##} % error";
}
