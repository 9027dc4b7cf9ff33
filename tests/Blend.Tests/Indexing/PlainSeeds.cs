using Blend.Indexing;
using Blend.Platform;
using Blend.Seeding;
using Blend.Sequences;
using Blend.Simulation;

namespace Blend.Tests.Indexing;

/// <summary>Made-up seeds of sequences that have a length but no bases, and the plain dictionary that tables are held against.</summary>
internal sealed class PlainSeeds
{
    public PlainSeeds(ulong seed, int sequences, int seedsEach, int hashes, int length = 100_000)
    {
        var random = new SeededRandom(seed);
        Sequences = new Seed[sequences][];
        for (int sequence = 0; sequence < sequences; sequence++)
        {
            Catalog.Add([(byte)('a' + (sequence % 26))], length);
            int count = random.Next(4) == 0 ? 0 : seedsEach;
            // Squaring makes a few hashes frequent and most rare. The last seed ends on the last base.
            Sequences[sequence] = [.. Enumerable.Range(0, count).Select(i => new Seed(
                (ulong)(Math.Pow(random.NextDouble(), 2) * hashes),
                length - 20 - ((count - 1 - i) * ((length - 20) / count)), 20, random.NextBool()))];
        }
        Catalog.Seal();
        ByHash = Sequences.SelectMany((seeds, sequence) => seeds.Select(one => (Sequence: sequence, Seed: one)))
            .ToLookup(place => place.Seed.Hash);
    }

    public Seed[][] Sequences { get; }

    public SequenceCatalog Catalog { get; } = new();

    public ILookup<ulong, (int Sequence, Seed Seed)> ByHash { get; }

    public SeedStore NewStore(MemoryLimit? spilledBy = null)
    {
        var store = new SeedStore();
        foreach (Seed[] seeds in Sequences)
        {
            store.Append(Array.ConvertAll(seeds, seed => new StoredSeed(seed)));
            store.EndSequence();
            if (spilledBy is not null)
                store.Spill(spilledBy);
        }
        return store;
    }

    public void Check(SeedIndex index)
    {
        Seed[] asked = [.. ByHash.SelectMany(group => (ulong[])[group.Key, group.Key + 1]).Select(hash => new Seed(hash, 0, 20, false))];
        var found = new PostingRange[asked.Length];
        index.Find(asked, found);
        foreach ((Seed seed, PostingRange range) in asked.Zip(found))
        {
            Assert.True(ByHash[seed.Hash]
                .Select(place => new Posting(Catalog.Extents.Start(place.Sequence) + place.Seed.End - 1, place.Seed.IsReverse ? 1u : 0))
                .SequenceEqual(Enumerable.Range(0, range.Count).Select(n => index[range.First + n])));
        }
        index.SeedCount.Should().Be(Sequences.Sum(seeds => seeds.Length));
        index.Histogram.Descending().Should().Equal(
            ByHash.CountBy(group => group.Count()).Select(entry => (entry.Key, (long)entry.Value)).OrderDescending());
    }

    public void Check(ILinkedReads table, int firstRead, int endRead, int cutOff, bool withinReads = true)
    {
        for (int read = firstRead; read < endRead; read++)
        {
            foreach ((Seed seed, StoredSeed stored) in Sequences[read].Zip(table.SeedsOf(read).ToArray()))
            {
                bool isRepetitive = ByHash[seed.Hash].Count() > cutOff;
                Assert.Equal((seed.Start, seed.End, isRepetitive), (stored.Start, stored.End, stored.IsRepetitive));
                Assert.True(ByHash[seed.Hash]
                    .Where(place => place.Sequence > read || (withinReads && place.Sequence == read && place.Seed.End > seed.End))
                    .Take(isRepetitive ? 0 : StoredSeed.MaxLinked)
                    .Select(place => new Occurrence(place.Seed.End, (2 * (uint)place.Sequence) + (place.Seed.IsReverse ? 1u : 0)))
                    .SequenceEqual(Enumerable.Range(0, stored.LinkedCount)
                        .Select(n => System.Runtime.CompilerServices.Unsafe.Add(ref table.FirstOccurrence, (nint)stored.FirstLinked + n))));
            }
            Assert.Equal(Sequences[read].Length, table.SeedsOf(read).Length);
        }
    }
}
