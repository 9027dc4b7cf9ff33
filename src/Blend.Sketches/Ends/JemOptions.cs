using Blend.Seeding;

namespace Blend.Sketches.Ends;

/// <summary>What a JEM sketch is. The defaults are those of Rahman, Bhowmik and Kalyanaraman.</summary>
/// <param name="EndLength">Bases in a read's end, and in a contig's interval.</param>
/// <param name="KmerLength">Bases in a minimizer.</param>
/// <param name="Window">K-mers in a minimizer window.</param>
/// <param name="Trials">Hash functions, each of which picks one minimizer from an interval.</param>
internal sealed record JemOptions(int EndLength = 1000, int KmerLength = 16, int Window = 100, int Trials = 30)
{
    /// <summary>A trial is a bit of one word.</summary>
    public const int MaxTrials = 64;

    public const int MaxEndLength = 100_000;

    public SeedOptions Minimizers => new(SeedKind.Immediate, KmerLength, Window, Neighbors: 1, SeedOptions.MaxBits);

    public override string ToString() => $"JEM sketches end={EndLength} k={KmerLength} w={Window} trials={Trials}";
}

/// <summary>What it takes for a read's end to be placed.</summary>
/// <param name="MostOccurrences">Minimizers that the contigs hold more often are not used.</param>
/// <param name="LeastAgreement">The share of the trials that fall within the contig which must hit it.</param>
internal sealed record VoteOptions(int MostOccurrences = 200, double LeastAgreement = 0.1);
