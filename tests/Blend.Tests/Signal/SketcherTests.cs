using Blend.Indexing;
using Blend.Seeding;
using Blend.Signal.Events;
using Blend.Signal.Seeding;
using Blend.Simulation;

namespace Blend.Tests.Signal;

public class SketcherTests
{
    private static readonly SignalSeedOptions Steps = new(new LevelCoding(LevelFilter.Steps, 0.4, 1.5), Events: 3);

    [Fact]
    public void Similar_levels_merge_and_each_tail_is_one_bucket() =>
        Digits(Steps, -90, -60, 10, 20, 21, 47, 95, 0).Should().Equal(("005", 3), ("056", 6), ("567", 7), ("674", 8));

    [Fact]
    public void Turns_keep_peaks_and_troughs_alone() =>
        Digits(Steps with { Coding = Steps.Coding with { Filter = LevelFilter.Turns } }, 0, 20, 40, 35, 0, -20, 60, 10, -40, 0)
            .Should().Equal(("627", 7), ("271", 9));

    [Theory]
    [InlineData(false, 0.0)]
    [InlineData(false, 0.42)]
    [InlineData(false, 2.0)]
    [InlineData(true, 0.0)]
    [InlineData(true, 0.28)]
    [InlineData(true, 2.0)]
    public void The_filters_equal_their_plain_definitions(bool keepsTurns, double minStep)
    {
        var options = new SignalSeedOptions(new LevelCoding(keepsTurns ? LevelFilter.Turns : LevelFilter.Steps, minStep, 1.5), Events: 1);
        int step = (int)Math.Round(minStep * Levels.PerDeviation);
        for (int length = 1; length < 100; length++)
        {
            sbyte[] levels = Noise(length, (ulong)length);
            Sketch(options, levels).Select(seed => ((int)seed.Hash, seed.End - 1)).Should().Equal(
                (keepsTurns ? PlainTurns(levels, step) : PlainSteps(levels, step)).Select(kept => (Bucket(kept.Level), kept.Position)));
        }

        static int Bucket(int level) => Enumerable.Range(-3, 7).Count(edge => level >= 16 * edge);
    }

    [Fact]
    public void No_seed_spans_an_unknown_level() =>
        Digits(Steps, 0, 20, Levels.Unknown, Levels.Unknown, 40, 0, 20, Levels.Unknown).Should().Equal(("645", 7));

    [Fact]
    public void Minimizers_are_some_of_the_seeds_and_leave_no_window_empty()
    {
        sbyte[] levels = Noise(2000);
        Seed[] all = Sketch(Steps, levels), picked = Sketch(Steps with { Window = 5 }, levels);
        picked.Should().BeSubsetOf(all).And.HaveCountLessThan(all.Length / 2);
        all.Chunk(5).SkipLast(1).Should().OnlyContain(window => window.Intersect(picked).Any());
    }

    [Fact]
    public void A_fuzzy_seed_is_the_majority_of_its_items()
    {
        sbyte[] levels = Noise(200);
        ulong[] items = [.. Sketch(Steps, levels).Select(seed => seed.Hash)];
        ItemHash.Apply(items, 64);
        Sketch(Steps with { Neighbors = 3, HashBits = 20 }, levels).Select(seed => seed.Hash).Should().Equal(
            items.Zip(items[1..], items[2..]).Select(x => ((x.First & x.Second) | (x.Third & (x.First | x.Second))) & 0xFFFFF));
    }

    [Fact]
    public void A_track_sketched_in_pieces_has_the_seeds_of_the_whole()
    {
        sbyte[] levels = Noise(70_000);
        using var tracks = new LevelStore();
        tracks.Add(0);
        levels.CopyTo(tracks.Add(levels.Length));
        using SeedStore store = TrackSeeder.Sketch(tracks, Steps, threads: 3);
        store.Seal();
        store.Of(1).ToArray().Select(seed => (seed.Key, seed.End))
            .SequenceEqual(Sketch(Steps, levels).Select(seed => (StoredSeed.KeyOf(seed.Hash), seed.End))).Should().BeTrue();
    }

    internal static sbyte[] Noise(int count, ulong seed = 1)
    {
        var random = new SeededRandom(seed);
        return [.. Enumerable.Range(0, count).Select(_ => (sbyte)random.Next(-60, 60))];
    }

    private static IEnumerable<(int Level, int Position)> PlainSteps(sbyte[] levels, int step)
    {
        for (int start = 0, end; start < levels.Length; start = end)
        {
            List<int> run = [levels[start]];
            for (end = start + 1; end < levels.Length && levels[end] >= run.Average() - step && levels[end] < run.Average() + step; end++)
                run.Add(levels[end]);
            yield return (run.Sum() / run.Count, start);
        }
    }

    private static IEnumerable<(int Level, int Position)> PlainTurns(sbyte[] levels, int step)
    {
        (int extreme, bool rises) = (0, true);
        for (int i = 1; i < levels.Length; i++)
        {
            int retreat = rises ? levels[extreme] - levels[i] : levels[i] - levels[extreme];
            if (retreat > step)
            {
                yield return (levels[extreme], extreme);
                (extreme, rises) = (i, !rises);
            }
            else if (retreat < 0)
                extreme = i;
        }
    }

    private static Seed[] Sketch(SignalSeedOptions options, sbyte[] levels) => new SignalSketcher(options).Sketch(levels).ToArray();

    // At three bits an event, a hash in octal shows the buckets.
    private static IEnumerable<(string, int)> Digits(SignalSeedOptions options, params sbyte[] levels) =>
        Sketch(options, levels).Select(seed => (Convert.ToString((long)seed.Hash, 8).PadLeft(3, '0'), seed.End));
}
