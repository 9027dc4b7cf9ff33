using System.Globalization;
using System.Text.RegularExpressions;
using Blend.Alignment;
using Blend.Sequences;
using CsCheck;

namespace Blend.Tests.Alignment;

/// <summary>Random and literal inputs for the alignment tests.</summary>
internal static class Pairs
{
    public static readonly Scoring[] Presets =
    [
        new(2, 4, 4, 2, 24, 1), new(1, 4, 6, 2, 26, 1), new(2, 8, 12, 2, 24, 1),
        new(1, 19, 39, 3, 81, 1), new(1, 9, 16, 2, 41, 1),
    ];

    /// <summary>Checks a property on the same cases in every run. A failure names the seed of its case.</summary>
    public static void ForMany(int count, Action<Random> property) => Gen.Int.Uniform.Check(count, seed => property(new Random(seed)));

    /// <summary>A preset half of the time, and otherwise small or extreme scores, sometimes with both pieces equal.</summary>
    public static Scoring NextScoring(this Random random)
    {
        if (random.Next(2) == 0)
            return Presets[random.Next(Presets.Length)];
        int limit = random.Pick(4, 10, 30, 128);
        int Positive() => random.Next(1, limit);
        var scoring = new Scoring(
            Positive(), Positive(), random.Next(limit), Positive(), random.Next(128), random.Next(limit), Positive())
        {
            Transition = random.Pick(0, Positive()),
        };
        return random.Next(4) == 0 ? scoring with { LongGapOpen = scoring.GapOpen, LongGapExtend = scoring.GapExtend } : scoring;
    }

    public static T Pick<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];

    public static byte[] NextBases(this Random random, int length, int alphabet = 4) =>
        [.. Enumerable.Range(0, length).Select(_ => (byte)random.Next(alphabet))];

    /// <summary>Two relatives, from identical to unrelated, with repeats, ambiguous bases and long indels among them.</summary>
    public static (byte[] Query, byte[] Target) NextPair(this Random random, int longest)
    {
        int length = random.Next(random.Pick(4, 40, longest, longest) + 1);
        byte[] source = random.NextBases(length, random.Pick(2, 4, 4));
        if (random.Next(4) == 0)
        {
            for (int period = random.Next(1, 30), i = period; i < length; i++)
                source[i] = source[i - period];
        }
        byte[] copy = random.Mutate(source, random.Pick(0.002, 0.01, 0.05, 0.1, 0.2, 0.7), random.Pick(0, 0.05, 0.3));
        if (random.Next(4) == 0)
        {
            foreach (byte[] bases in new[] { source, copy })
            {
                for (int count = random.Next(6); count > 0 && bases.Length > 0; count--)
                    bases[random.Next(bases.Length)] = 4;
            }
        }
        return random.Next(2) == 0 ? (source, copy) : (copy, source);
    }

    public static byte[] Mutate(this Random random, byte[] source, double errorRate, double longGapShare = 0)
    {
        var copy = new List<byte>();
        for (int i = 0; i < source.Length; i++)
        {
            int gap = random.NextDouble() < longGapShare ? random.Next(1, 70) : random.Pick(1, 1, 1, 2, 3);
            switch (random.NextDouble() < errorRate ? random.Next(3) : -1)
            {
                case 0: copy.Add((byte)((source[i] + random.Next(1, 4)) & 3)); break;
                case 1: copy.AddRange([.. random.NextBases(gap), source[i]]); break;
                case 2: i += gap - 1; break;
                default: copy.Add(source[i]); break;
            }
        }
        return [.. copy];
    }

    public static byte[] Codes(string bases) => [.. bases.Select(letter => (byte)"ACGTN".IndexOf(letter))];

    public static Cigar ParseCigar(string text)
    {
        var cigar = new Cigar();
        foreach (Match op in Regex.Matches(text, @"(\d+)(\D)"))
            cigar.Append((CigarKind)"MIDN".IndexOf(op.Value[^1]), int.Parse(op.Groups[1].Value, CultureInfo.InvariantCulture));
        return cigar;
    }
}
