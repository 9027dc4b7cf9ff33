using Blend.Indexing;
using Blend.Pipeline;
using Blend.Platform;
using Blend.Seeding;
using Blend.Signal.Events;

namespace Blend.Signal.Seeding;

/// <summary>Sketches every track of a store, in pieces of a fixed size so that the seeds do not depend on the threads.</summary>
internal static class TrackSeeder
{
    // A piece is sketched with a margin on both sides, within which the filter forgets where it began.
    private const int PieceLevels = 1 << 15, Margin = 512;

    public static SeedStore Sketch(LevelStore levels, SignalSeedOptions options, int threads)
    {
        var store = new SeedStore();
        int track = 0, position = 0;
        OrderedPipeline.Run(threads, () => new Piece(), Deal, () => NewWorker(levels, options), Keep);
        return store;

        bool Deal(Piece piece)
        {
            if (track == levels.Tracks.Count)
                return false;
            int left = levels.Tracks.Length(track) - position;
            (piece.Track, piece.From, piece.To) = (track, position, position + Math.Min(left, PieceLevels));
            (track, position) = left <= PieceLevels ? (track + 1, 0) : (track, piece.To);
            return true;
        }

        void Keep(Piece piece)
        {
            store.Append(piece.Seeds.Keep(piece.Count));
            if (piece.To == levels.Tracks.Length(piece.Track))
                store.EndSequence();
        }
    }

    private static Action<Piece> NewWorker(LevelStore levels, SignalSeedOptions options)
    {
        var sketcher = new SignalSketcher(options);
        return piece =>
        {
            Span<sbyte> track = levels[piece.Track];
            (int from, int to, int count) = (piece.From, piece.To, 0);
            int origin = Math.Max(0, from - Margin);
            Span<Seed> seeds = sketcher.Sketch(track[origin..(to + Math.Min(Margin, track.Length - to))]);
            Span<StoredSeed> stored = piece.Seeds.Take(seeds.Length);
            foreach (Seed seed in seeds)
            {
                if (origin + seed.End > from && origin + seed.End <= to)
                    stored[count++] = new StoredSeed(seed with { Start = origin + seed.Start });
            }
            piece.Count = count;
        };
    }

    private sealed class Piece
    {
        private Scratch<StoredSeed> _seeds;

        public int Track { get; set; }

        public int From { get; set; }

        public int To { get; set; }

        public int Count { get; set; }

        public ref Scratch<StoredSeed> Seeds => ref _seeds;
    }
}
