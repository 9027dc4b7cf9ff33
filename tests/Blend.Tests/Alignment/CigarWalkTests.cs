using Blend.Alignment;
using Blend.Sequences;

namespace Blend.Tests.Alignment;

/// <summary>Left alignment, the summary and the deepest drop: the passes over a finished CIGAR.</summary>
public class CigarWalkTests
{
    [Theory]
    [InlineData("CGAAAT", "CGAAAAT", "5M1D1M", "2M1D4M")]
    [InlineData("GCACACAT", "GCACAT", "5M2I1M", "1M2I5M")]
    [InlineData("AAAT", "AAAAT", "3M1D1M", "1M1D3M")]
    [InlineData("CGAAT", "CGAAAAT", "3M1D1M1D1M", "2M2D3M")]
    [InlineData("CGTAAC", "CTAC", "1M1I1M1I2M", "1M1I1M1I2M")]
    [InlineData("CGAAT", "CTAT", "1M1I1D1M1I1M", "1M2I1D2M")]
    [InlineData("CAAT", "CGGAAAT", "1M2N2M1D1M", "1M2N1M1D2M")]
    [InlineData("CAA", "CAAA", "3M1D", "3M1D")]
    public void Gaps_move_left_and_merge(string query, string target, string before, string after)
    {
        Cigar cigar = Pairs.ParseCigar(before);
        GapNormalizer.LeftAlign(cigar, Pairs.Codes(query), Pairs.Codes(target));
        cigar.ToString().Should().Be(after);
    }

    [Fact]
    public void Left_alignment_keeps_the_score_and_leaves_no_gap_that_could_move() => Pairs.ForMany(1000, random =>
    {
        Scoring scoring = random.NextScoring();
        var (cigar, query, target) = NextPath(random);
        int score = PlainAligner.Rescore(cigar, query, target, scoring).Score;

        GapNormalizer.LeftAlign(cigar, query, target);

        var after = PlainAligner.Rescore(cigar, query, target, scoring);
        after.Score.Should().BeGreaterThanOrEqualTo(score);
        (after.QueryLength, after.TargetLength).Should().Be((query.Length, target.Length));
        cigar.ToString().Should().NotMatchRegex(@"(^|\D)0|(\D)\d+\2|I\d+D\d+I|D\d+I\d+D");
        CigarOp[] ops = cigar.Ops.ToArray();
        for (int k = 0, i = 0, j = 0; k < ops.Length - 1; i += ops[k].QueryLength, j += ops[k].TargetLength, k++)
        {
            bool isLoneGap = k > 0 && ops[k].Kind != CigarKind.Skip && (ops[k - 1].Kind, ops[k + 1].Kind) == default;
            if (!isLoneGap || (ops[k - 1].Length == 1 && (k == 1 || ops[k - 2].Kind == CigarKind.Skip)))
                continue;
            var (bases, start) = ops[k].Kind == CigarKind.Insertion ? (query, i) : (target, j);
            bases[start - 1].Should().NotBe(bases[start + ops[k].Length - 1]);
        }
    });

    [Fact]
    public void The_summary_agrees_with_a_walk_column_by_column() => Pairs.ForMany(1000, random =>
    {
        Scoring scoring = random.NextScoring();
        var (cigar, query, target) = NextPath(random);
        int matches = 0, mismatches = 0, ambiguous = 0, gapBases = 0, ambiguousInGaps = 0, opens = 0, i = 0, j = 0;
        double running = 0, peak = 0;
        foreach (CigarOp op in cigar.Ops)
        {
            for (int k = 0; op.Kind == CigarKind.Match && k < op.Length; k++)
            {
                if (query[i + k] == 4 || target[j + k] == 4)
                    ambiguous++;
                else if (query[i + k] == target[j + k])
                    matches++;
                else
                    mismatches++;
                running = Math.Max(0, running + PlainAligner.Column(query[i + k], target[j + k], scoring));
                peak = Math.Max(peak, running);
            }
            if (op.Kind is CigarKind.Insertion or CigarKind.Deletion)
            {
                (opens, gapBases) = (opens + 1, gapBases + op.Length);
                ambiguousInGaps += query[i..(i + op.QueryLength)].Count(code => code == 4);
                ambiguousInGaps += target[j..(j + op.TargetLength)].Count(code => code == 4);
                running = Math.Max(0, running - scoring.GapOpen - (scoring.GapExtend * Math.Log2(1 + op.Length)));
            }
            (i, j) = (i + op.QueryLength, j + op.TargetLength);
        }

        AlignmentSummary.Of(cigar.Ops, query, target, scoring).Should().Be(new AlignmentSummary(
            matches, mismatches, ambiguous + ambiguousInGaps, gapBases, ambiguousInGaps, opens,
            PlainAligner.Rescore(cigar, query, target, scoring).Score, (int)Math.Round(peak)));
    });

    [Theory]
    [InlineData("ACGTACGT", "ACGTACGT", "8M", 0, 0, 0, 0, 0)]
    [InlineData("ACGAAACGT", "ACGCCCCGT", "9M", 12, 3, 3, 6, 6)]
    [InlineData("ACGACG", "ACGTTTTTTTTACG", "3M8D3M", 4, 3, 3, 3, 11)]
    [InlineData("ACCCCG", "ATTTTG", "1M4I4D1M", 24, 1, 1, 5, 5)]
    [InlineData("ACAGGGGAAT", "ACCGGGGCCT", "10M", 8, 7, 7, 9, 9)]
    [InlineData("ACGT", "ACTTTTTTGT", "2M6N2M", 0, 0, 0, 0, 0)]
    public void The_deepest_drop_runs_from_peak_to_trough(
        string query, string target, string cigar, int depth, int queryStart, int targetStart, int queryEnd, int targetEnd) =>
        ScoreDrop.Deepest(Pairs.ParseCigar(cigar).Ops, Pairs.Codes(query), Pairs.Codes(target), new Scoring())
            .Should().Be(new Drop(depth, queryStart, targetStart, queryEnd, targetEnd));

    [Fact]
    public void The_deepest_drop_agrees_with_a_walk_column_by_column() => Pairs.ForMany(500, random =>
    {
        Scoring scoring = random.NextScoring();
        var (cigar, query, target) = NextPath(random);
        int i = 0, j = 0, score = 0, diagonal = 0;
        (int Score, int Diagonal, int Query, int Target) peak = default;
        Drop deepest = default;
        foreach (CigarOp op in cigar.Ops.ToArray())
        {
            if (op.Kind == CigarKind.Skip)
                j += op.Length;
            else if (op.Kind != CigarKind.Match)
                Step(-scoring.GapOpen - (scoring.GapExtend * op.Length), op.QueryLength, op.TargetLength);
            for (int k = 0; op.Kind == CigarKind.Match && k < op.Length; k++)
                Step(Math.Max(query[i], target[j]) == Bases.Ambiguous ? 0 : PlainAligner.Column(query[i], target[j], scoring), 1, 1);
        }

        ScoreDrop.Deepest(cigar.Ops, query, target, scoring).Should().Be(deepest);

        void Step(int gain, int queryBases, int targetBases)
        {
            (score, diagonal, i, j) = (score + gain, diagonal + queryBases - targetBases, i + queryBases, j + targetBases);
            if (score >= peak.Score)
                peak = (score, diagonal, i, j);
            int depth = peak.Score - score - (scoring.GapExtend * Math.Abs(diagonal - peak.Diagonal));
            if (depth > deepest.Depth)
                deepest = new Drop(depth, peak.Query, peak.Target, i, j);
        }
    });

    /// <summary>Any path, not a good one, over sequences whose aligned columns mostly agree.</summary>
    private static (Cigar Cigar, byte[] Query, byte[] Target) NextPath(Random random)
    {
        var cigar = new Cigar();
        List<byte> query = [], target = [];
        int alphabet = random.Pick(1, 2, 4, 5);
        for (int count = random.Next(25); count > 0; count--)
        {
            var op = new CigarOp((CigarKind)random.Pick(0, 0, 0, 0, 1, 1, 2, 2, 3), random.Next(1, random.Pick(3, 3, 12, 100)));
            cigar.Append(op.Kind, op.Length);
            byte[] bases = random.NextBases(op.Length, alphabet);
            query.AddRange(bases[..op.QueryLength]);
            target.AddRange(bases[..op.TargetLength].Select(code => random.Next(15) == 0 ? (byte)random.Next(5) : code));
        }
        return (cigar, [.. query], [.. target]);
    }
}
