using Blend.Indexing;
using Blend.Platform;
using Blend.Seeding;
using Blend.Sequences;

namespace Blend.Hits;

/// <summary>What kind of sequence a hit lies in.</summary>
/// <param name="Complexity">The information in its bases, as a share of that in ordinary sequence. A microsatellite has little.</param>
/// <param name="RepeatShare">The share of its seeds that the reference has in other places too.</param>
internal readonly record struct Makeup(double Complexity, double RepeatShare);

/// <summary>Measures the <see cref="Makeup"/> of hits. One instance serves one thread.</summary>
internal sealed class MakeupGauge(SeedOptions seeds, Reference reference)
{
    // A longer hit's seeds are judged by so many bases from its middle.
    private const int LongestSample = 3000;

    // Even the shortest hit is given so many bases of the target, so that it has some seeds.
    private const int ShortestSample = 100;

    private const int WordLength = 7;

    // Nearly all ordinary sequence reaches this much of the measure, and counts as fully complex.
    private const double OrdinaryComplexity = 0.85;

    private readonly Sketcher _sketcher = new(seeds);
    private readonly int _mostIfUnique = 1 + reference.ChanceOccurrences(seeds);
    private Scratch<byte> _letters;
    private Scratch<PostingRange> _found;

    /// <summary>The share of words that are new, times the entropy of the bases as a share of two bits.</summary>
    public static double ComplexityOf(ReadOnlySpan<byte> letters)
    {
        // Random sequence starts to repeat its words too, in a longer block.
        const int Block = 1000, Words = 1 << (2 * WordLength);
        Span<ulong> seen = stackalloc ulong[Words / 64];
        Span<int> counts = stackalloc int[4];
        counts.Clear();
        int novel = 0, word = 0;
        for (int i = 0; i < letters.Length; i++)
        {
            if (i % Block == 0)
                seen.Clear();
            // These two bits tell A, C, G and T apart, in either case.
            int code = (letters[i] >> 1) & 3;
            word = ((word << 2) | code) & (Words - 1);
            novel += (int)(~seen[word >> 6] >> word) & 1;
            seen[word >> 6] |= 1ul << word;
            counts[code]++;
        }
        double entropy = 0;
        foreach (int count in counts)
            entropy += count == 0 ? 0 : count * Math.Log2((double)letters.Length / count) / letters.Length;
        return Math.Min(1, entropy / 2 * novel / Math.Max(1, letters.Length) / OrdinaryComplexity);
    }

    /// <param name="letters">The whole query.</param>
    public Makeup Of(Hit hit, ReadOnlySpan<byte> letters)
    {
        letters = letters[hit.QueryStart..hit.QueryEnd];
        // The target's own seeds have no errors. Without its bases, or across introns, the query's must do.
        ReadOnlySpan<byte> sample = hit.IsAligned && hit.TargetSpan <= 2L * hit.QuerySpan
            ? Sample(hit.Target, hit.TargetStart, hit.TargetSpan)
            : letters.Slice(Math.Max(0, (letters.Length - LongestSample) / 2), Math.Min(letters.Length, LongestSample));
        return new Makeup(ComplexityOf(letters), RepeatShareOf(sample));
    }

    /// <summary>The same for bases of a target.</summary>
    public Makeup Of(int target, int start, int length) =>
        new(ComplexityOf(Fetch(target, start, length)), RepeatShareOf(Sample(target, start, length)));

    private ReadOnlySpan<byte> Sample(int target, int start, int span)
    {
        int length = Math.Clamp(span, ShortestSample, LongestSample);
        return Fetch(target, start + ((span - length) / 2), length);
    }

    private ReadOnlySpan<byte> Fetch(int target, int start, int length)
    {
        int targetLength = reference.Catalog.Length(target);
        length = Math.Min(length, targetLength);
        Span<byte> letters = _letters.Take(length);
        reference.Bases!.Read(target, Math.Clamp(start % targetLength, 0, targetLength - length), letters);
        foreach (ref byte code in letters)
            code = Bases.Letters[code];
        return letters;
    }

    private double RepeatShareOf(ReadOnlySpan<byte> letters)
    {
        Span<Seed> sketched = _sketcher.Sketch(letters);
        Span<PostingRange> found = _found.Take(sketched.Length);
        reference.Index.Find(sketched, found);
        int present = 0, repeated = 0;
        foreach (PostingRange range in found)
        {
            present += range.Count > 0 ? 1 : 0;
            repeated += range.Count > _mostIfUnique ? 1 : 0;
        }
        return (double)repeated / Math.Max(1, present);
    }
}
