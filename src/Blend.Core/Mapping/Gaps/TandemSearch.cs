using System.Runtime.InteropServices;
using Blend.Chaining;
using Blend.Hits;
using Blend.Mapping.Tiles;
using Blend.Platform;
using Blend.Sequences;

namespace Blend.Mapping.Gaps;

/// <summary>
/// Chains a read anew within a tandem array. The index leaves most of an array's seeds out, so a chain gains nearly as much in a wrong
/// register as in the right one, and prefers it if that makes an indel shorter. This matches words against the array's bases, where each
/// difference between units costs a wrong register some words, and charges a change of register as a few differences, whatever its size.
/// One instance serves one thread.
/// </summary>
internal sealed class TandemSearch(Findings findings, StrandSource source, int longestIndel)
{
    /// <summary>The work and the memory grow with the query's length times the array's.</summary>
    public const int LongestQuery = 100_000;

    // The longest word fits 64 bits, and the shortest is seldom found by chance. Between them, a third of the read's words have no error.
    private const int LongestWord = 31, ShortestWord = 15;

    // How far beyond a segment the right register is looked for.
    private const int Reach = 12_000;

    // A read lies in an array only if the window repeats one in so many of its words.
    private const int RepeatedOneIn = 12;

    // A word that nearly every unit has tells no registers apart.
    private const int MostOccurrences = 100;

    // Diagonals are kept in bins of 16, so errors may move a chain by that many or more in a step. Four bases of it cost a word.
    private const int BinBits = 4, ShiftPerWord = 4;

    // For each word of the window, its last occurrence and their number; and for each occurrence, the one before it.
    private readonly Dictionary<ulong, (int Last, int Count)> _occurrences = [];
    private readonly List<(int End, int Earlier)> _targetWords = [];
    private readonly List<Link> _links = [], _path = [];
    private Scratch<(ulong Word, int End)> _words;
    private Scratch<int> _bestInBin;

    /// <summary>Adds the best chain of the whole query near a segment to the findings, if there is any.</summary>
    public void Find(Hit segment)
    {
        double errorRate = segment.GapCompressedDivergence;
        int length = (int)Math.Clamp(1 / errorRate, ShortestWord, LongestWord);
        (int before, int after) = segment.Clips(source.QueryLength);
        int reach = Math.Min(Reach, longestIndel);
        Strands window = source.Fetch(segment.Target, segment.IsReverse,
            Math.Max(0, (long)segment.TargetStart - before - reach), (long)segment.TargetEnd + after + reach);
        _occurrences.Clear();
        _targetWords.Clear();
        foreach ((ulong word, int end) in Sample(window.Target, length))
        {
            ref (int Last, int Count) known = ref CollectionsMarshal.GetValueRefOrAddDefault(_occurrences, word, out _);
            _targetWords.Add((end, known.Last));
            known = (_targetWords.Count - 1, known.Count + 1);
        }
        Span<(ulong Word, int End)> words = Sample(window.Query, length);
        int present = 0, repeated = 0;
        foreach ((ulong word, _) in words)
        {
            int count = _occurrences.GetValueOrDefault(word).Count;
            present += count > 0 ? 1 : 0;
            repeated += count > 1 ? 1 : 0;
        }
        if (RepeatedOneIn * repeated <= present)
            return;

        // A difference lies in length / 4 of the sampled words, of which (1 − errorRate)^length would have matched. This is four of them.
        int jumpCost = (int)Math.Ceiling(length * Math.Pow(1 - errorRate, length));
        int best = LinkAll(words, window.Target.Length, jumpCost);
        if (best > 0)
            AddChain(segment, best, length, window.Origin);
    }

    // One word in four, chosen by its own bases.
    private Span<(ulong Word, int End)> Sample(ReadOnlySpan<byte> codes, int length)
    {
        Span<(ulong Word, int End)> words = _words.Take(codes.Length + 1);
        ulong word = 0, mask = (1ul << (2 * length)) - 1;
        int count = 0;
        for (int end = 1, known = 0; end <= codes.Length; end++)
        {
            word = ((word << 2) | (codes[end - 1] & 3u)) & mask;
            known = codes[end - 1] == Bases.Ambiguous ? 0 : known + 1;
            words[count] = (word, end);
            count += known >= length && (word * 0x9E3779B97F4A7C15) >> 62 == 0 ? 1 : 0;
        }
        return words[..count];
    }

    // Each match continues the best chain on a diagonal near its own, or jumps from the best chain of all. Returns the end of that chain.
    private int LinkAll(ReadOnlySpan<(ulong Word, int End)> words, int targetLength, int jumpCost)
    {
        int lift = source.QueryLength + (1 << BinBits), best = 0;
        Span<int> bestInBin = _bestInBin.Take(((lift + targetLength) >> BinBits) + 2);
        bestInBin.Clear();
        // Link 0 stands for none.
        _links.Clear();
        _links.Add(default);
        foreach ((ulong word, int queryEnd) in words)
        {
            (int occurrence, int count) = _occurrences.GetValueOrDefault(word);
            Link jump = _links[best].Score > jumpCost ? new Link(0, 0, _links[best].Score - jumpCost, best) : default;
            for (count = count > MostOccurrences ? 0 : count; count > 0; count--, occurrence = _targetWords[occurrence].Earlier)
            {
                Link link = jump with { QueryEnd = queryEnd, TargetEnd = _targetWords[occurrence].End };
                int bin = (lift + link.Diagonal) >> BinBits;
                foreach (int near in bestInBin.Slice(bin - 1, 3))
                {
                    Link earlier = _links[near];
                    int score = earlier.Score - (Math.Abs(link.Diagonal - earlier.Diagonal) / ShiftPerWord);
                    if (score > link.Score && earlier.QueryEnd < queryEnd)
                        link = link with { Score = score, Predecessor = near };
                }
                _links.Add(link with { Score = link.Score + 1 });
                if (link.Score >= _links[bestInBin[bin]].Score - 1)
                    bestInBin[bin] = _links.Count - 1;
                if (link.Score >= _links[best].Score)
                    best = _links.Count - 1;
            }
        }
        return best;
    }

    // A jump back on the target is a duplication, whose first copy becomes an insertion and loses its anchors. The bases between the
    // anchors match too, and are scored so.
    private void AddChain(Hit segment, int last, int length, int origin)
    {
        _path.Clear();
        for (int i = last, later = last; i > 0; later = i, i = _links[i].Predecessor)
        {
            if (Math.Abs(_links[later].Diagonal - _links[i].Diagonal) > longestIndel)
                break;
            if (_path.Count == 0 || _links[i].TargetEnd < _path[^1].TargetEnd)
                _path.Add(_links[i]);
        }
        _path.Reverse();
        Span<Anchor> anchors = findings.Chains.NewAnchors(_path.Count, out int first);
        for (int i = 0; i < anchors.Length; i++)
            anchors[i] = new Anchor(origin + _path[i].TargetEnd, _path[i].QueryEnd, length, _path[i].QueryEnd - _path[0].QueryEnd + length);
        findings.Chains.Chains.Add(findings.Chains.Describe(segment.Target, segment.IsReverse, first, anchors.Length));
    }

    /// <summary>A match, and the best chain that ends with it, scored in words.</summary>
    private readonly record struct Link(int QueryEnd, int TargetEnd, int Score, int Predecessor)
    {
        public int Diagonal => TargetEnd - QueryEnd;
    }
}
