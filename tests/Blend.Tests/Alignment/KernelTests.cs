using Blend.Alignment;
using Blend.Sequences;

namespace Blend.Tests.Alignment;

/// <summary>Each kernel on its own, so that a later rung of the ladder cannot hide its faults.</summary>
public class KernelTests
{
    [Theory]
    [InlineData(16)]
    [InlineData(32)]
    [InlineData(64)]
    [InlineData(96)]
    public void A_byte_band_bounds_the_best_score_and_is_exact_when_it_traces_back(int lanes)
    {
        int cases = 0, traced = 0;
        Pairs.ForMany(150, random =>
        {
            Scoring scoring = random.NextScoring();
            if (lanes == ByteKernels.NarrowLanes)
                scoring = scoring with { LongGapOpen = scoring.GapOpen, LongGapExtend = scoring.GapExtend };
            var (rows, columns) = NextOrderedPair(random);
            if (ByteBand.LanesFor(columns.Length - rows.Length, 0) > lanes)
                return;
            var (pair, penalties, cigar) = (new PaddedPair(), Penalties.ForGlobal(scoring), new Cigar());
            pair.Load(rows, columns, lanes);
            var kernels = new ByteKernels(pair, penalties);

            ByteBand band = kernels.Fill(lanes, columns.Length - rows.Length);

            int penalty = band.PenaltyAt(rows.Length, columns.Length);
            int score = penalties.ToScore(penalty, rows.Length, columns.Length);
            int highest = -band.LowestDiagonal, lowest = highest - (2 * lanes) + 1;
            int expected = PlainAligner.Scores(rows, columns, scoring, lowest, highest)[rows.Length, columns.Length];
            score.Should().BeGreaterThanOrEqualTo(expected);
            cases++;
            if (new Traceback(pair, penalties).TryAppend(band, rows.Length, columns.Length, penalty, rowsAreQuery: true, cigar))
            {
                traced++;
                score.Should().Be(expected);
                PlainAligner.Rescore(cigar, rows, columns, scoring).Should().Be((expected, rows.Length, columns.Length));
            }

            // The band points into memory that the kernels own.
            GC.KeepAlive(kernels);
        });
        traced.Should().BeGreaterThan(cases * 3 / 4);
    }

    [Fact]
    public void A_wide_matrix_equals_the_plain_one_in_every_cell() => Pairs.ForMany(100, random =>
    {
        Scoring scoring = random.NextScoring();
        var (rows, columns) = random.NextPair(50);
        var (pair, penalties, scratch) = (new PaddedPair(), Penalties.ForGlobal(scoring), new WideScratch());
        pair.Load(rows, columns, 0);
        var matrix = new WideMatrix<uint>(pair, penalties, scratch, origin: 1 << 20, gain: 0);
        for (int step = 1; step <= rows.Length + columns.Length; step++)
            matrix.Advance(Math.Max(0, step - columns.Length), Math.Min(rows.Length, step));

        IEnumerable<int> scores = Enumerable.Range(0, rows.Length + 1)
            .SelectMany(_ => Enumerable.Range(0, columns.Length + 1), (i, j) => penalties.ToScore(matrix.PenaltyAt(i, j), i, j));
        scores.Should().Equal(PlainAligner.Scores(rows, columns, scoring).Cast<int>());
        GC.KeepAlive(scratch);
    });

    [Fact]
    public void The_sufficient_margin_is_the_least_whose_detour_costs_the_penalty() => Pairs.ForMany(500, random =>
    {
        var penalties = Penalties.ForGlobal(random.NextScoring());
        int surplus = random.Next(60), penalty = random.Next(900), least = 0;
        while (least < 200 && penalties.LeastDetour(surplus, least) < penalty)
            least++;
        penalties.SufficientMargin(surplus, penalty, 200).Should().Be(least);
    });

    [Fact]
    public void Matching_ends_stop_at_a_difference_or_an_ambiguous_base()
    {
        for (int length = 1; length <= 100; length++)
        {
            for (int at = 0; at < length; at++)
            {
                byte[] first = new byte[length], second = new byte[length];
                (first[at], second[at]) = at % 2 == 0 ? ((byte)4, (byte)4) : ((byte)1, (byte)2);
                (Columns.MatchingPrefix(first, second), Columns.MatchingSuffix(first, second)).Should().Be((at, length - at - 1));
            }
        }
    }

    [Fact]
    public void Differences_are_marked_and_counted_from_any_column_to_the_end()
    {
        var random = new Random(5);
        for (int length = 1; length <= 100; length++)
        {
            byte[] first = [.. Enumerable.Range(0, length).Select(_ => (byte)random.Next(5))];
            byte[] second = [.. first.Select(code => random.Next(3) == 0 ? (byte)random.Next(5) : code), 4, 4];
            for (int start = 0; start < length; start++)
            {
                long expected = Enumerable.Range(start, Math.Min(Columns.BlockLength, length - start))
                    .Sum(at => first[at] != second[at] || first[at] == Bases.Ambiguous ? 1L << (at - start) : 0);
                Columns.DifferencesFrom(first, second, start).Should().Be((uint)expected);
                Columns.CountMismatches(first.AsSpan(start), second.AsSpan(start..length)).Should()
                    .Be(Enumerable.Range(start, length - start).Count(at => first[at] != second[at] && (first[at] | second[at]) < 4));
            }
        }
    }

    private static (byte[] Rows, byte[] Columns) NextOrderedPair(Random random)
    {
        var (query, target) = random.NextPair(250);
        return query.Length <= target.Length ? (query, target) : (target, query);
    }
}
