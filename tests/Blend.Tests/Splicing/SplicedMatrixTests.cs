using Blend.Alignment;
using Blend.Sequences;
using Blend.Simulation;
using CsCheck;

namespace Blend.Tests.Splicing;

public class SplicedMatrixTests
{
    private const int Unreachable = -1_000_000;

    [Fact]
    public void Scores_as_the_plain_recurrence_does_and_traces_a_path_of_that_score() => Gen.ULong.Check(600, seed =>
    {
        var random = new SeededRandom(seed);
        var scoring = new Scoring(random.Next(1, 4), random.Next(1, 6), random.Next(0, 7), random.Next(1, 4));
        byte[] query = [.. Enumerable.Range(0, random.Next(0, 35)).Select(_ => RandomCode(random))];
        int length = random.Next(1, 90), holeStart = random.Next(1, 60), holeEnd = holeStart + random.Next(0, 25);
        SplicedColumn[] all = [.. Enumerable.Range(0, length)
            .Select(at => new SplicedColumn(at, RandomCode(random), (short)random.Next(4, 20), (short)random.Next(0, 8)))];
        bool IsGiven(int at) => at < holeStart || at >= holeEnd || at == length - 1;
        SplicedColumn[] given = [.. all.Where(column => IsGiven(column.Position))];

        var matrix = new SplicedMatrix(scoring);
        int score = matrix.Fill(query, given);
        var cigar = new Cigar();
        matrix.TraceBackwards(given, cigar);
        cigar.Ops.Reverse();

        score.Should().Be(PlainScore(query, all, IsGiven, scoring));
        cigar.Lengths().Should().Be((query.Length, length));
        ScoreOf(cigar, query, all, scoring).Should().Be(score, cigar.ToString());
    });

    private static byte RandomCode(SeededRandom random) => (byte)(random.Next(30) == 0 ? 4 : random.Next(3));

    // Tries every gap and every intron that ends at each cell.
    private static int PlainScore(byte[] query, SplicedColumn[] target, Func<int, bool> isGiven, Scoring scoring)
    {
        int[,] best = new int[query.Length + 1, target.Length + 1];
        for (int i = 0; i <= query.Length; i++)
        {
            for (int j = i == 0 ? 1 : 0; j <= target.Length; j++)
            {
                best[i, j] = Unreachable;
                if (j > 0 && !isGiven(j - 1))
                    continue;
                int score = i > 0 && j > 0 ? best[i - 1, j - 1] + scoring.Column(query[i - 1], target[j - 1].Base) : Unreachable;
                for (int from = 0; from < i; from++)
                    score = Math.Max(score, best[from, j] - scoring.GapOpen - (scoring.GapExtend * (i - from)));
                for (int from = j - 1; from >= 0 && isGiven(from); from--)
                    score = Math.Max(score, best[i, from] - scoring.GapOpen - (scoring.GapExtend * (j - from)));
                for (int from = 0; from < j; from++)
                    score = isGiven(from) ? Math.Max(score, best[i, from] - target[from].Opening - target[j - 1].Closing) : score;
                best[i, j] = score;
            }
        }
        return best[query.Length, target.Length];
    }

    private static int ScoreOf(Cigar cigar, byte[] query, SplicedColumn[] target, Scoring scoring)
    {
        int score = 0, i = 0, j = 0;
        foreach (CigarOp op in cigar.Ops)
        {
            score += op.Kind switch
            {
                CigarKind.Match => Enumerable.Range(0, op.Length).Sum(n => scoring.Column(query[i + n], target[j + n].Base)),
                CigarKind.Skip => -target[j].Opening - target[j + op.Length - 1].Closing,
                _ => -scoring.GapOpen - (scoring.GapExtend * op.Length),
            };
            (i, j) = (i + op.QueryLength, j + op.TargetLength);
        }
        return score;
    }
}
