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

    private static Seed[] Sketch(SignalSeedOptions options, sbyte[] levels) => new SignalSketcher(options).Sketch(levels).ToArray();

    // At three bits an event, a hash in octal shows the buckets.
    private static IEnumerable<(string, int)> Digits(SignalSeedOptions options, params sbyte[] levels) =>
        Sketch(options, levels).Select(seed => (Convert.ToString((long)seed.Hash, 8).PadLeft(3, '0'), seed.End));
}
