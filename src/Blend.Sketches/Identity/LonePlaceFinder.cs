using Blend.Indexing;
using Blend.Platform;
using Blend.Seeding;

namespace Blend.Sketches.Identity;

/// <summary>
/// A shortcut for segments that will be aligned. Between strains of one species most segments have one obvious place, and need neither
/// a large sketch nor a minhash to find it. So the first quarter of the sketch is looked up, and if many of its k-mers occur, nearly
/// all of them once and close together, they anchor the alignment. Otherwise the whole search follows. One instance serves one thread.
/// </summary>
internal sealed class LonePlaceFinder(MinmerOptions minmers, double leastIdentity)
{
    private const int SketchShare = 4;

    // What survives of 16-mers at 90 % identity. With fewer, the anchors lie too far apart.
    private const double LeastSharePresent = 0.18;

    // A rival place could have at most the other k-mers.
    private const double LeastShareTogether = 0.9;

    // Fewer would say little about rivals.
    private const int FewestAnchors = 12;

    private readonly double _leastShare = Math.Max(LeastSharePresent, minmers.SurvivingShare(leastIdentity));
    private readonly List<(int Target, SharedKmer Kmer)> _unique = [];
    private readonly RadixSorter _sorter = new();
    private Scratch<Seed> _seeds;
    private Scratch<PostingRange> _postings;
    private Scratch<ulong> _order;
    private Scratch<SharedKmer> _anchors;

    /// <summary>The anchors of the segment's only place, in query order and on one strand. Empty if the place is not obvious.</summary>
    public ReadOnlySpan<SharedKmer> Find(in SketchedSegment query, MinmerReference reference, out int target)
    {
        target = 0;
        ReadOnlySpan<KmerWord> sample = query.Sketch[..(query.Sketch.Length / SketchShare)];
        double needed = _leastShare * sample.Length;
        Span<Seed> seeds = reference.SeedsToLookUp(sample, _seeds.Take(sample.Length));
        if (seeds.Length < Math.Max(FewestAnchors, needed))
            return [];
        // Near-equal sequences share nearly all of them, and half are anchors enough.
        int taken = Math.Min(seeds.Length, Math.Max(2 * FewestAnchors, sample.Length / 2));
        int present = ListUnique(seeds[..taken], reference.Index);
        if (_unique.Count < needed * taken / seeds.Length || _unique.Count < FewestAnchors)
            return [];

        // If nine in ten lie together, any one is likely to be among them.
        (target, SharedKmer chosen) = _unique[0];
        Span<ulong> order = _order.Take(_unique.Count);
        int together = 0;
        for (int i = 0; i < _unique.Count; i++)
        {
            (int owner, SharedKmer kmer) = _unique[i];
            if (owner == target && kmer.IsReverse == chosen.IsReverse && Math.Abs(kmer.Target - chosen.Target) < 2 * minmers.SegmentLength)
                order[together++] = ((ulong)kmer.Query << 32) | (uint)i;
        }
        if (together < LeastShareTogether * present)
            return [];

        _sorter.Sort(order[..together], 32, int.Log2(query.Segment.Length) + 1);
        Span<SharedKmer> anchors = _anchors.Take(together);
        for (int i = 0; i < together; i++)
        {
            SharedKmer kmer = _unique[(int)(uint)order[i]].Kmer;
            anchors[i] = kmer with { Query = query.Segment.Start + kmer.Query };
        }
        return anchors;
    }

    // Lists the k-mers that have one position in the index, and returns how many have any.
    private int ListUnique(ReadOnlySpan<Seed> seeds, SketchIndex<MinmerInterval> index)
    {
        Span<PostingRange> postings = _postings.Take(seeds.Length);
        index.Find(seeds, postings);
        foreach (PostingRange range in postings)
        {
            if (range.Count > 0)
                Simd.Prefetch(in index.Entries[index.EntryOf(range.First)]);
        }
        _unique.Clear();
        int present = 0;
        for (int i = 0; i < seeds.Length; i++)
        {
            if (postings[i].Count == 0)
                continue;
            present++;
            // One copy may have several intervals. They come in target order, so the first and the last tell.
            long first = index.EntryOf(postings[i].First), last = index.EntryOf(postings[i].First + postings[i].Count - 1);
            int owner = index.Owners.RangeOf(first);
            MinmerInterval copy = index.Entries[first];
            if (last < index.Owners.End(owner) && index.Entries[last].Position == copy.Position)
                _unique.Add((owner, new SharedKmer(i, seeds[i].Start, copy.Position, seeds[i].IsReverse != copy.IsReverse)));
        }
        return present;
    }
}
