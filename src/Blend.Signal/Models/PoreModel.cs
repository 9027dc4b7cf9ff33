using Blend.Sequences;
using Blend.Signal.Events;

namespace Blend.Signal.Models;

/// <summary>The current that each k-mer gives in the pore.</summary>
/// <param name="scores">Standard scores over all 4^k k-mers, in alphabetical order.</param>
internal sealed class PoreModel(float[] scores)
{
    public const int ShortestKmer = 3, LongestKmer = 12;

    // A short sequence says little about its own mean, so the whole table counts as so many of its k-mers.
    private const double PriorKmers = 2000;

    public int KmerLength { get; } = int.Log2(scores.Length) / 2;

    public ReadOnlySpan<float> Scores => scores;

    public Chemistry Chemistry => Chemistry.OfModel(KmerLength);

    /// <summary>Takes currents in any unit, which must not all be equal.</summary>
    public static PoreModel Standardise(double[] currents)
    {
        double mean = currents.Average(), deviation = Math.Sqrt(currents.Average(current => (current - mean) * (current - mean)));
        return new PoreModel(Array.ConvertAll(currents, current => (float)((current - mean) / deviation)));
    }

    /// <summary>
    /// Gives the level of the k-mer that starts at each base of a strand. Like a read, the strand is normalised by its own
    /// mean and deviation, which follow its base composition.
    /// </summary>
    public void Predict(PackedSequences bases, int strand, Span<sbyte> levels)
    {
        var moments = new MomentSink { Squares = PriorKmers, Count = PriorKmers };
        Walk(bases, strand, levels.Length, ref moments);
        double mean = moments.Sum / moments.Count, deviation = Math.Sqrt((moments.Squares / moments.Count) - (mean * mean));
        levels.Fill(Levels.Unknown);
        var writer = new LevelSink(levels, (float)mean, (float)(1 / deviation));
        Walk(bases, strand, levels.Length, ref writer);
    }

    private void Walk<TSink>(PackedSequences bases, int strand, int strandLength, ref TSink result)
        where TSink : struct, ISink, allows ref struct
    {
        const int Block = 4096;
        Span<byte> block = stackalloc byte[Block];
        (float[] table, int length, int kmer, int known) = (scores, KmerLength, 0, 0);
        TSink sink = result;
        for (int at = 0, count; at < strandLength; at += count)
        {
            count = Math.Min(Block, strandLength - at);
            Span<byte> codes = block[..count];
            bases.Read(strand, at, codes);
            for (int i = 0; i < codes.Length; i++)
            {
                kmer = (kmer << 2) | (codes[i] & 3);
                known = codes[i] == Bases.Ambiguous ? 0 : known + 1;
                if (known >= length)
                    sink.Take(at + i + 1 - length, table[kmer & (table.Length - 1)]);
            }
        }
        result = sink;
    }

    private interface ISink
    {
        void Take(int position, float score);
    }

    private struct MomentSink : ISink
    {
        public double Sum, Squares, Count;

        public void Take(int position, float score) => (Sum, Squares, Count) = (Sum + score, Squares + (score * score), Count + 1);
    }

    private readonly ref struct LevelSink(Span<sbyte> levels, float mean, float gain) : ISink
    {
        private readonly Span<sbyte> _levels = levels;

        public void Take(int position, float score) => _levels[position] = Levels.Of((score - mean) * gain);
    }
}
