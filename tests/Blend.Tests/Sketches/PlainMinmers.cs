using System.Text;
using Blend.Simulation;
using Blend.Sketches.Identity;
using Blend.Tests.Seeding;

namespace Blend.Tests.Sketches;

/// <summary>Minmers by their definition, and the product's in a form that can be compared.</summary>
internal static class PlainMinmers
{
    /// <summary>Each k-mer's hash, or null if it has an ambiguous base.</summary>
    public static ulong?[] Hashes(string bases, int k) =>
    [
        .. Enumerable.Range(0, Math.Max(0, bases.Length - k + 1)).Select(at => bases.Substring(at, k))
            .Select(kmer => kmer.Contains('N') ? (ulong?)null : Math.Min(Hash(kmer), Hash(Dna.ReverseComplement(kmer)))),
    ];

    public static ulong[] Sketch(IEnumerable<ulong?> hashes, int size) => [.. hashes.OfType<ulong>().Distinct().Order().Take(size)];

    /// <summary>The shared hashes among the smallest of the union.</summary>
    public static int Numerator(ulong[] a, ulong[] b, int size) => a.Union(b).Order().Take(size).Intersect(a).Intersect(b).Count();

    public static MinmerInterval[] Winnow(string bases, MinmerOptions options, int stride)
    {
        byte[] letters = Encoding.ASCII.GetBytes(bases);
        var winnower = new MinmerWinnower(options);
        List<MinmerInterval> intervals = [];
        for (int from = 0; from < letters.Length; from += stride)
            winnower.Winnow(letters, from, Math.Min(letters.Length, from + stride), intervals);
        return [.. intervals];
    }

    public static KmerWord[] SketchSegment(string bases, MinmerOptions options)
    {
        var sampler = new KmerSampler(options);
        sampler.Load(Encoding.ASCII.GetBytes(bases));
        return sampler.Sketch().ToArray();
    }

    private static ulong Hash(string kmer) => PlainSketcher.ItemHashOf(kmer, 62) >> (62 - KmerWord.HashBits);
}
