using System.Numerics;
using System.Runtime.InteropServices;
using Blend.Alignment;
using Blend.Chaining;
using Blend.Hits;
using Blend.Indexing;
using Blend.Mapping.Search;
using Blend.Mapping.Tiles;
using Blend.Platform;

namespace Blend.ShortReads;

/// <summary>
/// What is known so far of where one short read belongs: its candidates, which are diagonals that seeds point to, and the hits that
/// some have become by being aligned. A <i>penalty</i> is how far a hit's score falls short of a perfect score. <see cref="PlaceSearch"/>
/// says what leads and unseen places are. One instance serves one read at a time.
/// </summary>
internal sealed class ReadSearch(
    SearchOptions options, Reference reference, StrandChoice strands, DiagonalAligner aligner, WordScanner scanner)
{
    /// <summary>A penalty above any limit, which can still be added to another.</summary>
    public const int Hopeless = int.MaxValue / 4;

    // The diagonals that one rescue aligns. Only a tandem repeat offers more.
    private const int MostRescued = 4;

    private readonly StrandSource _source = new(reference);
    private readonly HitPool _pool = new();
    private readonly List<Notes> _notes = [];
    private readonly int _match = options.Alignment.Scoring.Match, _mismatch = ScoreScale.Of(options.Alignment.Scoring).Mismatch;
    private readonly AltTargets _alts = new(options.Selection, reference.Catalog);
    private Hit? _spare;
    private int _margin;

    public ReadSeeds Seeds { get; } = new(options.Seeds, reference);

    public DiagonalVote Vote { get; } = new(options, reference, strands);

    /// <summary>In the order in which they were found.</summary>
    public List<Hit> Hits { get; } = [];

    public int Length => _source.QueryLength;

    public uint NameHash { get; private set; }

    /// <summary>The best hit's, or with none the whole of a perfect score.</summary>
    public int LeastPenalty { get; private set; }

    /// <summary>The least penalty of a place that has none of the used seeds, and so is no candidate.</summary>
    public int UnseenPenalty => _mismatch * Seeds.Differences(Seeds.Used);

    public void Load(ReadOnlySpan<byte> letters, uint nameHash)
    {
        Seeds.Load(letters);
        _source.Load(letters);
        _pool.Clear();
        _notes.Clear();
        Vote.Clear();
        Hits.Clear();
        NameHash = nameHash;
        LeastPenalty = Length * _match;
        _spare = null;
        _margin = aligner.Margin(Length);
    }

    public ReadOnlySpan<byte> CodesOn(bool isReverse) => _source.QueryOn(isReverse);

    public int Penalty(Hit hit) => (Length * _match) - hit.Score;

    /// <summary>By how much a hit leads, at worst, any place that is no candidate.</summary>
    public int ProvenLead(Hit hit) => (_mismatch * Seeds.Differences(Seeds.Used & Seeds.Within(hit))) - InnerPenalty(hit);

    /// <summary>
    /// The same lead as it probably is. A read that differs much from its hit can prove no lead, but that is no sign of another place.
    /// If the read came from an unseen place, each seed that the hit matches would be the work of an error, so these count for it.
    /// </summary>
    public int LikelyLead(Hit hit)
    {
        ulong frequent = Seeds.Unused & Seeds.Within(hit);

        // An unseen copy may explain a few of the hit's differences, but only under the seeds that were too frequent to show it.
        int explained = Math.Min(InnerPenalty(hit) / 8, _mismatch * Seeds.Differences(frequent) / 3);
        int lead = Math.Max(ProvenLead(hit), (_mismatch * Support(hit)) - explained);

        // A read without a frequent seed is unlikely to have a close copy at all.
        return Math.Max(0, frequent == 0 ? lead + _mismatch : lead);
    }

    /// <summary>Whether a candidate is another place for a hit's bases. One for a clipped poly-A tail, say, is not.</summary>
    public bool MayCompete(in Candidate candidate, Hit hit)
    {
        Notes notes = NotesOf(hit);
        int diagonal = DiagonalOf(candidate);
        bool isOwn = notes.Strand == StrandOf(candidate.Target, candidate.IsReverse) && (diagonal == notes.Start || diagonal == notes.End);
        return !isOwn && (candidate.NearSeeds & Seeds.Within(hit)) != 0;
    }

    /// <summary>The candidate's hit, or null if it has none with a penalty within the limit.</summary>
    public Hit? Align(ref Candidate candidate, int limit)
    {
        if (candidate.Place > 0)
            return Hits[candidate.Place - 1];
        if (candidate.LeastPenalty > limit)
            return null;
        Hit? hit = Align(candidate.Target, candidate.IsReverse, DiagonalOf(candidate), limit, out int leastPenalty);
        if (hit is null)
        {
            candidate.LeastPenalty = leastPenalty;
            return null;
        }
        candidate.Place = hit.ChainIndex + 1;
        hit.AnchorCount = BitOperations.PopCount(NotesOf(hit).Seeds |= candidate.NearSeeds);
        return hit;
    }

    /// <summary>Adds the bases that aligning a candidate will read to a burst.</summary>
    public void Prefetch(in Candidate candidate, ref PrefetchBurst burst) => reference.Bases!.Prefetch(
        candidate.Target, (long)DiagonalOf(candidate) - _margin, (long)DiagonalOf(candidate) + Length + _margin, ref burst);

    /// <summary>Looks for this read where it would form a proper pair with a hit of its mate.</summary>
    public void RescueBeside(Hit mate, int longestGap, int limit)
    {
        if (strands == (mate.IsReverse ? StrandChoice.Reverse : StrandChoice.Forward))
            return;
        // One turn of a circle holds every place.
        longestGap = Math.Min(longestGap, reference.Catalog.Length(mate.Target));
        (long from, long to) = mate.IsReverse
            ? ((long)mate.TargetStart - longestGap - Length, (long)mate.TargetEnd)
            : (mate.TargetStart, (long)mate.TargetEnd + longestGap + Length);
        Strands window = _source.Fetch(mate.Target, !mate.IsReverse, from, to);
        foreach (WordMatch match in scanner.Find(window.Query, window.Target, stackalloc WordMatch[MostRescued]))
            Align(mate.Target, window.IsReverse, window.Origin + match.Diagonal, limit, out _);
    }

    /// <summary>True the first time that it is asked of a hit.</summary>
    public bool ClaimRescue(Hit hit) => !NotesOf(hit).HasRescued && (NotesOf(hit).HasRescued = true);

    private static int StrandOf(int target, bool isReverse) => (2 * target) + (isReverse ? 1 : 0);

    private int DiagonalOf(in Candidate candidate) => (int)(candidate.Diagonal - reference.Catalog.Extents.Start(candidate.Target));

    // The penalty without that for clipped bases, which may be an adapter that no place would match.
    private int InnerPenalty(Hit hit) => (hit.QuerySpan * _match) - hit.Summary.Score;

    // How many seeds that lie apart match at the hit.
    private int Support(Hit hit) => Seeds.Differences(NotesOf(hit).Seeds & Seeds.Within(hit));

    private ref Notes NotesOf(Hit hit) => ref CollectionsMarshal.AsSpan(_notes)[hit.ChainIndex];

    private Hit? Align(int target, bool isReverse, int diagonal, int limit, out int leastPenalty)
    {
        leastPenalty = 0;
        int strand = StrandOf(target, isReverse);
        Span<Notes> known = CollectionsMarshal.AsSpan(_notes);
        for (int place = 0; place < known.Length; place++)
        {
            if (known[place].Origin == diagonal && known[place].Strand == strand)
                return Hits[place];
        }
        Hit hit = _spare = _spare?.Reset() ?? _pool.Next();
        Strands window = _source.Fetch(target, isReverse, (long)diagonal - _margin, (long)diagonal + Length + _margin);
        if (!aligner.TryAlign(window, diagonal - window.Origin, limit, hit, out leastPenalty))
            return null;
        hit.AnchorCount = 0;
        Circles.Normalize(hit, reference.Catalog);
        hit.Score = _alts.Discounted(target, hit.Score);
        hit.TieBreak = TieBreaks.Of(NameHash, target, hit.TargetEnd);
        (int before, int after) = hit.Clips(Length);
        return Keep(hit, new Notes(strand, diagonal, hit.TargetStart - before, hit.TargetEnd + after - Length));
    }

    // Diagonals on both sides of an indel lead to one place, which does not compete with itself. Its better alignment stays.
    private Hit Keep(Hit hit, Notes notes)
    {
        Span<Notes> known = CollectionsMarshal.AsSpan(_notes);
        int place = 0;
        while (place < known.Length && !(known[place].Meets(notes) && Hits[place].Overlap(hit) > 0))
            place++;
        if (place == known.Length)
        {
            Hits.Add(hit);
            _notes.Add(notes);
        }
        else if (Hits[place].Score >= hit.Score)
        {
            return Hits[place];
        }
        else
        {
            hit.AnchorCount = Hits[place].AnchorCount;
            notes.Seeds = known[place].Seeds;
            Hits[place] = hit;
            known[place] = notes;
        }
        hit.ChainIndex = place;
        _spare = null;
        LeastPenalty = Math.Min(LeastPenalty, Penalty(hit));
        return hit;
    }

    /// <summary>What the search knows of a hit, found by the hit's <see cref="Hit.ChainIndex"/>.</summary>
    /// <param name="Strand">Its target and strand, as one number.</param>
    /// <param name="Origin">The diagonal that it was aligned about.</param>
    /// <param name="Start">The diagonal that it starts on.</param>
    /// <param name="End">The diagonal that it ends on.</param>
    private record struct Notes(int Strand, int Origin, int Start, int End)
    {
        public ulong Seeds { get; set; }

        public bool HasRescued { get; set; }

        public readonly bool Meets(in Notes other) => (Start == other.Start || End == other.End) && Strand == other.Strand;
    }
}
