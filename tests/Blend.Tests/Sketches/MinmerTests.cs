using Blend.Simulation;
using Blend.Sketches.Identity;
using CsCheck;

namespace Blend.Tests.Sketches;

public class MinmerTests
{
    // Random stretches among tandem repeats and runs of N, which starve a window of distinct k-mers.
    private static readonly Gen<string> Sequences = Gen.Select(Gen.ULong, Gen.Int[0, 5]).Select((seed, parts) =>
    {
        var random = new SeededRandom(seed);
        return string.Concat(Enumerable.Range(0, parts).Select(_ => random.Next(4) switch
        {
            0 => new string('N', random.Next(1, 150)),
            1 => Genomes.Satellite(random, random.Next(300), random.Next(1, 30), divergence: 0.01),
            _ => Genomes.Random(random, random.Next(300)),
        }));
    });

    private static readonly Gen<MinmerOptions> Options =
        Gen.Select(Gen.Int[8, 28], Gen.Int[40, 200], Gen.Int[1, 12]).Select((k, length, size) => new MinmerOptions(k, length, size));

    [Fact]
    public void The_intervals_over_a_window_are_its_smallest_distinct_kmers() =>
        Gen.Select(Sequences, Options, Gen.Int[30, 900]).Check(50, sample =>
        {
            (string bases, MinmerOptions options, int stride) = sample;
            ulong?[] hashes = PlainMinmers.Hashes(bases, options.KmerLength);
            MinmerInterval[] intervals = PlainMinmers.Winnow(bases, options, stride);
            int windows = Math.Max(1, hashes.Length - options.Window + 1);
            for (int window = 0; window < windows; window++)
            {
                Assert.Equal(
                    PlainMinmers.Sketch(hashes.Skip(window).Take(options.Window), options.SketchSize),
                    intervals.Where(each => each.Start <= window && window < each.End).Select(each => each.Hash).Order().ToArray());
            }
            intervals.Select(each => each.Start).Should().BeInAscendingOrder();
            intervals.Where(each => hashes[each.Position] != each.Hash || each.End > windows
                || each.Position < each.End - 1 || each.Position >= each.Start + options.Window).Should().BeEmpty();
        });

    [Fact]
    public void A_segments_sketch_is_its_smallest_distinct_kmers_on_either_strand() => Gen.Select(Sequences, Options).Check(40, sample =>
    {
        (string bases, MinmerOptions options) = ("ACGTTGCATGCCGATAGCTAGGATCCAT" + sample.Item1, sample.Item2);
        ulong[] expected = PlainMinmers.Sketch(PlainMinmers.Hashes(bases, options.KmerLength), options.SketchSize);
        PlainMinmers.SketchSegment(bases, options).Select(kmer => kmer.Hash).Should().Equal(expected);
        PlainMinmers.SketchSegment(Dna.ReverseComplement(bases), options).Select(kmer => kmer.Hash).Should().Equal(expected);
    });

    [Fact]
    public void The_rolling_minhash_equals_one_computed_afresh_for_each_window() =>
        Gen.Select(Sequences, Options, Gen.ULong).Check(25, sample =>
    {
        (MinmerOptions options, var random) = (sample.Item2, new SeededRandom(sample.Item3));
        string bases = sample.Item1 + Genomes.Random(random, options.SegmentLength + 1);
        int windows = bases.Length - options.SegmentLength + 1, source = random.Next(windows);
        KmerWord[] sketch =
            PlainMinmers.SketchSegment(ErrorModel.Q20.Apply(random, bases.Substring(source, options.SegmentLength)), options);
        ulong?[] hashes = PlainMinmers.Hashes(bases, options.KmerLength);
        ulong[] SketchAt(int window) => PlainMinmers.Sketch(hashes.Skip(window).Take(options.Window), options.SketchSize);
        int NumeratorAt(int window) => PlainMinmers.Numerator([.. sketch.Select(kmer => kmer.Hash)], SketchAt(window), options.SketchSize);

        int from = random.Next(source + 1), to = random.Next(source, windows) + 1;
        var minhash = new RollingMinhash(options);
        (int best, int numerator) = minhash.Best(sketch, PlainMinmers.Winnow(bases, options, 500), from, to);
        numerator.Should().Be(Enumerable.Range(from, to - from).Max(NumeratorAt)).And.Be(NumeratorAt(best));
        minhash.BestSketch.ToArray().Select(minmer => minmer.Interval.Hash).Order().Should().Equal(SketchAt(best));
    });

    [Theory]
    [InlineData(60, 1)]
    [InlineData(60, 5)]
    [InlineData(100, 20)]
    public void Minmers_and_their_intervals_have_the_papers_densities(int w, int s)
    {
        const int Length = 300_000;
        MinmerInterval[] intervals =
            PlainMinmers.Winnow(Genomes.Random(new SeededRandom(1), Length), new MinmerOptions(19, w + 18, s), Length);
        double intervalDensity = 1 - ((double)(w - s + 1) * (w - s) / (w * (w + 1)));
        (intervals.Length / (intervalDensity * Length)).Should().BeApproximately(1, 0.02);
        (intervals.DistinctBy(each => each.Position).Count() / (MinmerDensity(w, s) * Length)).Should().BeApproximately(1, 0.02);
    }

    [Fact]
    public void The_Jaccard_estimate_is_unbiased_where_that_of_minimizers_is_not()
    {
        const int Pairs = 100, MinimizerWindow = 50;
        var options = new MinmerOptions(KmerLength: 15, SegmentLength: 1000, SketchSize: 40);
        var random = new SeededRandom(2);
        double truth = 0, byMinmers = 0, byMinimizers = 0;
        for (int pair = 0; pair < Pairs; pair++)
        {
            string target = Genomes.Random(random, 1200), query = new ErrorModel(0.03, 0, 0).Apply(random, target[100..1100]);
            ulong?[] a = PlainMinmers.Hashes(query, options.KmerLength), b = PlainMinmers.Hashes(target[100..1100], options.KmerLength);
            int numerator = new RollingMinhash(options)
                .Best(PlainMinmers.SketchSegment(query, options), PlainMinmers.Winnow(target, options, 1200), 100, 101).Numerator;
            truth += Jaccard(a, b) / Pairs;
            byMinmers += (double)numerator / options.SketchSize / Pairs;
            byMinimizers += Jaccard(Minimizers(a), Minimizers(b)) / Pairs;
        }
        // Three standard errors are 0.024.
        byMinmers.Should().BeApproximately(truth, 0.024);
        byMinimizers.Should().BeLessThan(truth - 0.04);

        static double Jaccard(ulong?[] a, ulong?[] b) => (double)a.Intersect(b).Count() / a.Union(b).Count();

        static ulong?[] Minimizers(ulong?[] hashes)
        {
            ulong[] plain = [.. hashes.OfType<ulong>()];
            return [.. Enumerable.Range(0, plain.Length - MinimizerWindow + 1)
                .Select(at => (ulong?)plain[at..(at + MinimizerWindow)].Min())];
        }
    }

    [Fact]
    public void The_first_stage_filter_agrees_with_drawing_numerators()
    {
        const int Size = 30, Best = 20, Draws = 4000;
        var minmers = new MinmerOptions(19, 5000, Size);
        var filter = new OverlapFilter(minmers, new SearchOptions { Confidence = 0.95 });
        var random = new SeededRandom(3);
        int cutOff = filter.CutOff(Best);
        filter.ChanceToCompete(cutOff, Best).Should().BeGreaterThanOrEqualTo(0.05);
        filter.ChanceToCompete(cutOff - 1, Best).Should().BeLessThan(0.05);
        foreach (int overlap in new[] { cutOff, Best - 1, Best })
        {
            double drawn = Enumerable.Range(0, Draws).Average(_ => Draw(overlap) >= Draw(Best) ? 1.0 : 0);
            filter.ChanceToCompete(overlap, Best).Should().BeApproximately(drawn, 0.025);
        }
        new OverlapFilter(minmers, new SearchOptions { Confidence = 0.95, IdentitySlack = 0.02 }).CutOff(Best).Should().BeLessThan(cutOff);

        int Draw(int overlap)
        {
            int numerator = 0;
            for (int taken = 0; taken < Size; taken++)
                numerator += random.Next((2 * Size) - overlap - taken) < overlap - numerator ? 1 : 0;
            return numerator;
        }
    }

    [Fact]
    public void The_plane_sweep_equals_a_count_at_every_point() =>
        Gen.Select(Gen.Select(Gen.Int[0, 40], Gen.Int[1, 20]).Array[0, 12], Gen.Int[1, 3]).Check(100, sample =>
        {
            ((int Start, int Length)[] ranges, int kept) = sample;
            var sweep = new PlaneSweep(kept);
            foreach ((int start, int length) in ranges)
                sweep.Add(start, start + length);
            sweep.Run();
            for (int rank = 0; rank < ranges.Length; rank++)
            {
                int[] betters = [.. Enumerable.Range(ranges[rank].Start, ranges[rank].Length)
                    .Select(at => ranges[..rank].Count(other => other.Start <= at && at < other.Start + other.Length))];
                sweep.ShareAsBest(rank).Should().Be((double)betters.Count(count => count == 0) / betters.Length);
                sweep.Survives(rank).Should().Be(2 * betters.Count(count => count < kept) >= betters.Length);
            }
        });

    // Theorem 4.1, over a k-mer's ranks in the first and the last window that hold it.
    private static double MinmerDensity(int w, int s)
    {
        double[] logFactorials = new double[(2 * w) + 1];
        for (int i = 2; i < logFactorials.Length; i++)
            logFactorials[i] = logFactorials[i - 1] + Math.Log(i);
        double Choose(int n, int k) => k < 0 || k > n ? 0 : Math.Exp(logFactorials[n] - logFactorials[k] - logFactorials[n - k]);

        double density = 0;
        for (int first = 1; first <= w; first++)
        {
            for (int last = 1; last <= w; last++)
            {
                double lastRank =
                    Choose(w - 1, first - 1) * Choose(w - 1, last - 1) / Choose((2 * w) - 2, first + last - 2) * w / ((2 * w) - 1);
                double chosen = first <= s || last <= s
                    ? 1 : Enumerable.Range(Math.Max(0, first - last), w).Where(u => u < first && u <= w - last)
                    .Sum(u => Choose(first - 1, u) * Choose(w - first, w - last - u) / Choose(w - 1, w - last)
                        * Choose((2 * u) + last - first, u + last - s) / Choose((2 * u) + last - first, u));
                density += chosen * lastRank / w;
            }
        }
        return density;
    }
}
