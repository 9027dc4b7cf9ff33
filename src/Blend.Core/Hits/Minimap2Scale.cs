using System.Collections.Concurrent;
using Blend.Chaining;
using Blend.Seeding;

namespace Blend.Hits;

/// <summary>
/// Restates a chain's figures as minimap2 would find them with its own seeds, <see cref="SeedOptions.StandsFor"/>. Sparse seeds
/// cover fewer of the bases that match, and programs such as miniasm filter on that number. The share of a chain that its anchors
/// cover tells how far the two sequences differ, and from that follows the share that other seeds would cover.
/// </summary>
internal sealed class Minimap2Scale
{
    // The covered share is rounded down to so many steps. The difference between the sequences is searched in finer ones.
    private const int Steps = 256;
    private const double DifferenceStep = 0.0005;

    // A chain that looks more different than this has holes in it, and between them is no worse than this.
    private const double MostDifference = 0.2;

    // Two anchors line up by chance too easily, however many of minimap2's they stand for.
    private const int FewestAnchors = 3;

    // A table takes longer to make than a short sequence takes to index, and some programs make a mapper for each read.
    private static readonly ConcurrentDictionary<(SeedShape Ours, SeedShape Theirs), (float, float)[]> Tables = new();

    // By the covered share: minimap2's covered bases for each of ours, and its anchors for each of ours.
    private readonly (float Bases, float Anchors)[] _factors;
    private readonly ChainOptions _asked;

    /// <param name="seeds">Those that the chains are made of.</param>
    /// <param name="asked">The least score and the fewest anchors, as minimap2 would count them.</param>
    public Minimap2Scale(SeedOptions seeds, ChainOptions asked)
    {
        _asked = asked;
        _factors = Tables.GetOrAdd((SeedShape.Of(seeds), SeedShape.Of(seeds.StandsFor ?? seeds)), Tabulate);
        float mostBases = 0, mostAnchors = 0;
        foreach ((float bases, float anchors) in _factors)
        {
            mostBases = Math.Max(mostBases, bases);
            mostAnchors = Math.Max(mostAnchors, anchors);
        }
        ForChaining = asked with
        {
            MinScore = (int)Math.Min(asked.MinScore, asked.MinScore / (double)mostBases),
            MinAnchors = (int)Math.Clamp(asked.MinAnchors / mostAnchors, Math.Min(asked.MinAnchors, FewestAnchors), asked.MinAnchors),
        };
    }

    /// <summary>The options to chain with: low enough to keep the chains that <see cref="Accepts"/> may take.</summary>
    public ChainOptions ForChaining { get; }

    /// <summary>Whether minimap2's chain in this place would have the least score and the fewest anchors.</summary>
    public bool Accepts(in Chain chain)
    {
        float anchors = Math.Max(1, FactorsOf(chain).Anchors) * chain.AnchorCount;
        return Restated(chain).Score >= _asked.MinScore && anchors >= _asked.MinAnchors;
    }

    /// <summary>The chain with minimap2's matches and score. Its columns do not depend on the seeds.</summary>
    public Chain Restated(in Chain chain)
    {
        int shorterSpan = Math.Min(chain.QueryEnd - chain.QueryStart, chain.TargetEnd - chain.TargetStart);
        int matches = (int)Math.Min(shorterSpan, (FactorsOf(chain).Bases * (double)chain.Matches) + 0.5);
        int added = matches - Math.Min(chain.Matches, shorterSpan);
        // Denser seeds than minimap2's lose covered bases, but what their chain paid for gaps must not then outweigh the rest.
        return chain with { Matches = chain.Matches + added, Score = chain.Score + Math.Max(added, -Math.Max(0, chain.Score) / 2) };
    }

    private static (float, float)[] Tabulate((SeedShape Ours, SeedShape Theirs) seeds)
    {
        var factors = new (float, float)[Steps + 1];
        double difference = 0;
        for (int step = Steps; step >= 0; step--)
        {
            while (difference < MostDifference && Expected(seeds.Ours, difference).Covered > (step + 0.5) / Steps)
                difference += DifferenceStep;
            (double Anchors, double Covered) ours = Expected(seeds.Ours, difference), theirs = Expected(seeds.Theirs, difference);
            factors[step] = ((float)(theirs.Covered / ours.Covered), (float)(theirs.Anchors / ours.Anchors));
        }
        return factors;
    }

    // For each base of two sequences that differ so much: their anchors, and the bases under those.
    private static (double Anchors, double Covered) Expected(SeedShape seeds, double difference)
    {
        // The seed before this one lies 1 to w bases back. If it matches too, this one adds only the bases that it does not share.
        double span = seeds.MeanSpan, matchesOneBack = Math.Exp(-difference * seeds.FragileLength / span), matches = 1, added = 0;
        for (int back = 1; back <= seeds.Window; back++)
        {
            matches *= matchesOneBack;
            added += span - (matches * Math.Max(0, span - back));
        }
        double anchors = 2.0 / (seeds.Window + 1) * Math.Exp(-difference * seeds.FragileLength);
        // Of random bases, one in four continues a homopolymer.
        return (anchors * (seeds.CompressHomopolymers ? 0.75 : 1), anchors * added / seeds.Window);
    }

    private (float Bases, float Anchors) FactorsOf(in Chain chain) =>
        _factors[Math.Min(Steps, (int)((float)Steps * chain.Matches / Math.Max(1, chain.Columns)))];

    /// <summary>All that a table depends on.</summary>
    private readonly record struct SeedShape(double MeanSpan, double FragileLength, int Window, bool CompressHomopolymers)
    {
        public static SeedShape Of(SeedOptions seeds) => new(seeds.MeanSpan, seeds.FragileLength, seeds.Window, seeds.CompressHomopolymers);
    }
}
