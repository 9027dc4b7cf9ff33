using System.Text;

namespace Blend.Simulation;

/// <summary>
/// Makes up chromosomes that go with a real one as the rest of its genome would. They hold diverged copies of its repeats, in
/// another order, and between those random bases with its frequencies of 6-mers. So a read from the real chromosome meets
/// rival repeats and chance matches all over the genome, though no recent duplicate of itself.
/// </summary>
public sealed class SiblingChromosomes
{
    private const string Alphabet = "ACGT";

    // A repeat is a stretch whose 18-mers occur this often, with short interruptions where the copy has mutated.
    private const int WordLength = 18, FewestCopies = 4, LongestInterruption = 100, ShortestRepeat = 30;

    // A copy's distance from its original, as between young and between old human interspersed repeats.
    private const double LeastDivergence = 0.04, MostDivergence = 0.20;

    // Each base between the repeats is drawn given the five before it, from 256 choices that hold the four in proportion.
    private const int Contexts = 1 << 10, Choices = 256;

    private readonly string _original;
    private readonly (int Start, int End)[] _repeats;
    private readonly byte[] _nextBases;

    /// <param name="original">Only A, C, G and T.</param>
    public SiblingChromosomes(string original)
    {
        (_original, _repeats, _nextBases) = (original, [.. FindRepeats(original)], NextBases(original));
        if (_repeats.Length == 0)
            throw new ArgumentException("The chromosome has no repeats to share.", nameof(original));
    }

    /// <summary>A chromosome as long as the original.</summary>
    public string Make(SeededRandom random)
    {
        int repeated = _repeats.Sum(repeat => repeat.End - repeat.Start), meanSpacer = (_original.Length - repeated) / _repeats.Length;
        var bases = new StringBuilder(_original.Length);
        while (bases.Length < _original.Length)
        {
            (int start, int end) = _repeats[random.Next(_repeats.Length)];
            var drift = ErrorModel.Divergence(random.NextDouble(LeastDivergence, MostDivergence));
            bases.Append(Dna.EitherStrand(random, drift.Apply(random, _original[start..end])));
            bases.Append(Spacer(random, random.Next((2 * meanSpacer) + 1)));
        }
        return bases.ToString(0, _original.Length);
    }

    private string Spacer(SeededRandom random, int length) => string.Create(length, (random, _nextBases), static (bases, state) =>
    {
        int context = state.random.Next(Contexts);
        foreach (ref char letter in bases)
        {
            int code = state._nextBases[(context * Choices) + (byte)state.random.NextUInt64()];
            (letter, context) = (Alphabet[code], ((context << 2) | code) & (Contexts - 1));
        }
    });

    private static IEnumerable<(int Start, int End)> FindRepeats(string bases)
    {
        // Words share counters by their hash. With four counters to a word, few reach the threshold by chance.
        byte[] counts = new byte[4L * bases.Length];
        int[] counters = Counters(bases, counts.Length);
        foreach (int counter in counters)
            counts[counter] = (byte)Math.Min(FewestCopies, counts[counter] + 1);

        // Three frequent words in a row are no accident of the hash.
        int start = 0, end = 0, inARow = 0;
        for (int word = 0; word < counters.Length; word++)
        {
            inARow = counts[counters[word]] == FewestCopies ? inARow + 1 : 0;
            if (inARow < 3)
                continue;
            if (word - end > LongestInterruption)
            {
                if (end - start >= ShortestRepeat)
                    yield return (start, end);
                start = word;
            }
            end = word + WordLength;
        }
    }

    // For the word that starts at each base, a hash that is the same on both strands.
    private static int[] Counters(string bases, int counterCount)
    {
        const ulong Scatter = 0x9E3779B97F4A7C15;
        int[] counters = new int[Math.Max(0, bases.Length - WordLength + 1)];
        ulong forward = 0, reverse = 0;
        for (int i = 0; i < bases.Length; i++)
        {
            ulong code = (ulong)Alphabet.IndexOf(bases[i]);
            forward = ((forward << 2) | code) & ((1UL << (2 * WordLength)) - 1);
            reverse = (reverse >> 2) | ((3 - code) << (2 * (WordLength - 1)));
            if (i >= WordLength - 1)
                counters[i - WordLength + 1] = (int)Math.BigMul(Math.Min(forward, reverse) * Scatter, (ulong)counterCount, out _);
        }
        return counters;
    }

    private static byte[] NextBases(string bases)
    {
        int[] counts = [.. Enumerable.Repeat(1, 4 * Contexts)];
        int word = 0;
        foreach (char letter in bases)
            counts[word = ((word << 2) | Alphabet.IndexOf(letter)) & (counts.Length - 1)]++;

        byte[] next = new byte[Contexts * Choices];
        for (int context = 0; context < Contexts; context++)
        {
            long total = counts[(4 * context)..(4 * (context + 1))].Sum(), before = 0;
            for (byte code = 0; code < 4; before += counts[(4 * context) + code++])
                next.AsSpan(context * Choices, Choices)[(int)(Choices * before / total)..].Fill(code);
        }
        return next;
    }
}
