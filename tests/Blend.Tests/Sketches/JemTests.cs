using System.Text;
using Blend.Seeding;
using Blend.Simulation;
using Blend.Sketches.Ends;
using CsCheck;

namespace Blend.Tests.Sketches;

public class JemTests
{
    private static readonly Gen<(byte[] Letters, JemOptions Options)> Cases =
        Gen.Select(Gen.ULong, Gen.Int[0, 700], Gen.Int[50, 200], Gen.Int[14, 28], Gen.Int[5, 40], Gen.Int[1, JemOptions.MaxTrials])
            .Select((seed, length, end, k, w, trials) =>
                (Encoding.ASCII.GetBytes(Genomes.Random(new SeededRandom(seed), length)), new JemOptions(end, k, w, trials)));

    [Fact]
    public void A_contigs_sketch_is_the_union_of_its_intervals_picks() => Cases.Check(20, sample =>
    {
        (byte[] letters, JemOptions options) = sample;
        Seed[] minimizers = new Sketcher(options.Minimizers).Sketch(letters).ToArray();
        var expected = Enumerable.Range(-options.EndLength, letters.Length + options.EndLength)
            .Select(from => Within(minimizers, from, from + options.EndLength))
            .Where(interval => interval.Length > 0).DistinctBy(interval => (interval[0], interval.Length))
            .SelectMany(interval => Picks(interval, options)).Distinct().Order();

        var sketcher = new JemSketcher(options);
        List<JemEntry> entries = [];
        sketcher.SketchContig(letters, 0, letters.Length / 3, entries);
        sketcher.SketchContig(letters, letters.Length / 3, letters.Length, entries);
        Assert.Equal(expected.ToArray(), Picks(entries));
    });

    [Fact]
    public void An_ends_sketch_is_each_trials_first_minimizer() => Cases.Check(30, sample =>
    {
        (byte[] letters, JemOptions options) = sample;
        int from = Math.Max(0, letters.Length - options.EndLength);
        Seed[] minimizers = Within(new Sketcher(options.Minimizers).Sketch(letters).ToArray(), from, letters.Length);
        List<JemEntry> entries = [];
        new JemSketcher(options).SketchEnd(letters, from, letters.Length, entries);
        Assert.Equal(minimizers.Length == 0 ? [] : Picks(minimizers, options).Order().ToArray(), Picks(entries));
    });

    [Fact]
    public void The_share_of_agreeing_trials_estimates_the_Jaccard_index()
    {
        var random = new SeededRandom(1);
        double agreeing = Enumerable.Range(0, 200).Average(_ =>
        {
            ulong[] hashes = [.. Enumerable.Range(0, 30).Select(_ => random.NextUInt64())];
            return Enumerable.Range(0, 30).Average(trial =>
                hashes[..20].Min(hash => JemSketcher.Rank(hash, trial)) == hashes[10..].Min(hash => JemSketcher.Rank(hash, trial))
                    ? 1.0 : 0);
        });
        agreeing.Should().BeApproximately(1.0 / 3, 0.025);
    }

    private static Seed[] Within(Seed[] minimizers, int from, int to) =>
        [.. minimizers.Where(seed => seed.Start >= from && seed.End <= to)];

    private static IEnumerable<(int Start, int Trial)> Picks(Seed[] interval, JemOptions options) =>
        Enumerable.Range(0, options.Trials).Select(trial => (interval.MinBy(seed => JemSketcher.Rank(seed.Hash, trial)).Start, trial));

    private static (int Start, int Trial)[] Picks(List<JemEntry> entries) =>
    [
        .. entries.SelectMany(entry => Enumerable.Range(0, JemOptions.MaxTrials)
            .Where(trial => ((entry.Trials >> trial) & 1) != 0).Select(trial => (entry.Start, trial))),
    ];
}
