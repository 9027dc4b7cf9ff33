using System.Numerics;
using System.Runtime.InteropServices;
using Blend.Indexing;
using Blend.Platform;
using Blend.Seeding;

namespace Blend.Sketches.Ends;

/// <summary>
/// Places a read's ends by their sketches (see <see cref="JemSketcher"/>). Where an end and a contig picked the same minimizer in
/// the same trial, that trial votes for the contig. Votes count together only if they lie on one diagonal, and count for less where
/// trials that should have hit did not, which is how another copy of a repeat shows. One instance serves one thread.
/// </summary>
internal sealed class JemMapper(SketchIndex<JemEntry> index, JemOptions sketching, VoteOptions voting)
    : EndMapper(sketching.EndLength)
{
    private const int BestQuality = 60;

    // So many shared minimizers leave no doubt.
    private const int ConvincingMinimizers = 4;

    // Minimizers with so few occurrences cost next to nothing to follow.
    private const int AlwaysRare = 8;

    private readonly JemSketcher _sketcher = new(sketching);
    private readonly List<JemEntry> _sketch = [];
    private readonly List<Vote> _votes = [];
    private readonly List<Tally> _tallies = [];
    private Scratch<Seed> _seeds;
    private Scratch<PostingRange> _postings;
    private Scratch<int> _counts;

    // For each contig, the last end that named it, which saves clearing the array between ends.
    private readonly long[] _namedBy = new long[index.Catalog.Count];
    private long _end;

    // The most that insertions and deletions shift the diagonal between two hits.
    private readonly int _band = Math.Max(32, sketching.EndLength / 10);

    protected override ContigHit? MapEnd(ReadOnlySpan<byte> letters, int from, int to)
    {
        _sketch.Clear();
        _sketcher.SketchEnd(letters, from, to, _sketch);
        CastVotes();
        _tallies.Clear();
        ReadOnlySpan<Vote> votes = CollectionsMarshal.AsSpan(_votes);
        Tally best = default;
        for (int first = 0, last; first < votes.Length; first = last)
        {
            for (last = first + 1; last < votes.Length && votes[last].Line == votes[first].Line;)
            {
                if (votes[last].Diagonal - votes[last - 1].Diagonal > _band)
                    break;
                last++;
            }
            Tally tally = Count(votes[first..last], from, to);
            _tallies.Add(tally);
            if (tally.Score > best.Score)
                best = tally;
        }
        if (best.Votes == 0 || best.Agreement < voting.LeastAgreement)
            return null;
        double lead = 1 - (RivalScore(best) / best.Score), evidence = Math.Min(1, (double)best.Minimizers / ConvincingMinimizers);
        // A few minimizers that fit elsewhere too are a repeat, whose true copy is most often in no contig at all.
        if (evidence < 1 && lead < 0.5)
            return null;
        // A minimizer survives only if all its k bases do.
        double identity = Math.Pow(best.Agreement, 1.0 / sketching.KmerLength);
        int quality = (int)Math.Ceiling(BestQuality * lead * evidence);
        return new ContigHit(best.Place, identity, quality) { Trials = best.Votes, Role = LinkRole.Links };
    }

    // Leaves the votes sorted, and takes the minimizers that are too frequent out of the sketch.
    private void CastVotes()
    {
        Span<Seed> seeds = _seeds.Take(_sketch.Count);
        Span<PostingRange> postings = _postings.Take(_sketch.Count);
        for (int i = 0; i < seeds.Length; i++)
            seeds[i] = new Seed(_sketch[i].Hash, 0, 0, false);
        index.Find(seeds, postings);

        int usable = 0;
        for (int i = 0; i < seeds.Length; i++)
        {
            (_sketch[usable], postings[usable]) = (_sketch[i], postings[i]);
            usable += postings[i].Count <= voting.MostOccurrences ? 1 : 0;
        }
        CollectionsMarshal.SetCount(_sketch, usable);

        // The rarest minimizers name the contigs, and the others vote only for those. That spares a repeat's many copies.
        int rare = RareCount(postings[..usable]);
        _votes.Clear();
        _end++;
        foreach (bool names in (ReadOnlySpan<bool>)[true, false])
        {
            for (int i = 0; i < usable; i++)
            {
                if (postings[i].Count <= rare == names)
                    CastVotes(_sketch[i], postings[i], names);
            }
        }
        CollectionsMarshal.AsSpan(_votes).Sort();
    }

    // The least number of occurrences that lets a convincing number of minimizers name contigs.
    private int RareCount(ReadOnlySpan<PostingRange> postings)
    {
        Span<int> counts = _counts.Take(postings.Length);
        int found = 0;
        foreach (PostingRange range in postings)
        {
            counts[found] = range.Count;
            found += range.Count > 0 ? 1 : 0;
        }
        counts[..found].Sort();
        return found < ConvincingMinimizers ? int.MaxValue : Math.Max(AlwaysRare, counts[ConvincingMinimizers - 1]);
    }

    private void CastVotes(JemEntry own, PostingRange postings, bool namesContigs)
    {
        for (int p = 0; p < postings.Count; p++)
        {
            long entry = index.EntryOf(postings.First + p);
            int contig = index.Owners.RangeOf(entry);
            if (!namesContigs && _namedBy[contig] != _end)
                continue;
            JemEntry theirs = index.Entries[entry];
            if ((own.Trials & theirs.Trials) == 0 || own.Hash != theirs.Hash)
                continue;
            _namedBy[contig] = _end;
            bool isReverse = own.IsReverse != theirs.IsReverse;
            long diagonal = Placement.Diagonal(own.Start, theirs.Start, sketching.KmerLength, isReverse);
            _votes.Add(new Vote(contig, isReverse, diagonal, own.Trials & theirs.Trials));
        }
    }

    private Tally Count(ReadOnlySpan<Vote> votes, int from, int to)
    {
        Vote middle = votes[votes.Length / 2];
        int length = index.Catalog.Length(middle.Contig), minimizers = 0;
        var place = Placement.Project(middle.Contig, length, middle.IsReverse, from, to, middle.Diagonal, middle.Diagonal);
        ulong hit = 0, expected = 0;
        foreach (Vote vote in votes)
        {
            minimizers += (vote.Trials & ~hit) != 0 ? 1 : 0;
            hit |= vote.Trials;
        }
        foreach (ref readonly JemEntry own in CollectionsMarshal.AsSpan(_sketch))
            expected |= own.Start >= place.QueryStart && own.Start + sketching.KmerLength <= place.QueryEnd ? own.Trials : 0;
        return new Tally(place, hit, minimizers, (double)BitOperations.PopCount(hit) / BitOperations.PopCount(hit | expected));
    }

    // A place with none of the best one's trials is no rival: it is the next contig, under the rest of the end.
    private double RivalScore(Tally best)
    {
        double rival = 0;
        foreach (ref readonly Tally other in CollectionsMarshal.AsSpan(_tallies))
        {
            if (other.Place != best.Place && (other.Trials & best.Trials) != 0)
                rival = Math.Max(rival, other.Score);
        }
        return rival;
    }

    private readonly record struct Vote(int Contig, bool IsReverse, long Diagonal, ulong Trials) : IComparable<Vote>
    {
        // One number for the contig and the strand.
        public long Line => (2L * Contig) + (IsReverse ? 1 : 0);

        public int CompareTo(Vote other) => Line != other.Line ? Line.CompareTo(other.Line)
            : Diagonal != other.Diagonal ? Diagonal.CompareTo(other.Diagonal)
            : Trials.CompareTo(other.Trials);
    }

    // The votes on one diagonal. Agreement is their share of the trials that picked a minimizer where the end lies within the contig.
    private readonly record struct Tally(Placement Place, ulong Trials, int Minimizers, double Agreement)
    {
        public int Votes => BitOperations.PopCount(Trials);

        public double Score => Votes * Agreement;
    }
}
