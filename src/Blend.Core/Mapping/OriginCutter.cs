using System.Runtime.InteropServices;
using Blend.Alignment;
using Blend.Hits;
using Blend.Indexing;
using Blend.Mapping.Search;
using Blend.Mapping.Tiles;
using Blend.Sequences;

namespace Blend.Mapping;

/// <summary>
/// Wraps any mapper for a reference that has circular targets. A record cannot run over an origin, so a hit that does is cut there into
/// pieces that meet, the longest first. They keep its role and MAPQ. One instance serves one thread.
/// </summary>
internal sealed class OriginCutter(IQueryMapper mapper, Scoring scoring, Reference reference) : IPairMapper
{
    private readonly StrandSource _source = new(reference);
    private readonly HitPool _pool = new();
    private readonly List<Hit> _firstHits = [], _secondHits = [];

    public MappedRead Map(SequenceRecord query, int sameTarget)
    {
        _pool.Clear();
        return Cut(mapper.Map(query, sameTarget), _firstHits);
    }

    public MappedPair Map(SequenceRecord first, SequenceRecord second)
    {
        _pool.Clear();
        MappedPair pair = ((IPairMapper)mapper).Map(first, second);
        return new MappedPair(Cut(pair.First, _firstHits), Cut(pair.Second, _secondHits), pair.First.Mate!.Value.IsProper);
    }

    private MappedRead Cut(MappedRead read, List<Hit> hits)
    {
        hits.Clear();
        foreach (Hit hit in read.Hits)
        {
            Circles.Normalize(hit, reference.Catalog);
            if (hit.TargetEnd <= reference.Catalog.Length(hit.Target))
            {
                hits.Add(hit);
                continue;
            }
            int first = hits.Count;
            _source.Load(read.Record.Bases);
            AddPieces(hit, hits);
            CollectionsMarshal.AsSpan(hits)[first..].Sort(static (a, b) => (b.Matches, a.QueryStart).CompareTo((a.Matches, b.QueryStart)));
        }
        return new MappedRead(read.Record, CollectionsMarshal.AsSpan(hits), read.RepeatLength);
    }

    private void AddPieces(Hit whole, List<Hit> hits)
    {
        int length = reference.Catalog.Length(whole.Target);
        int queryStart = whole.Clips(_source.QueryLength).Before, queryAt = queryStart;
        int targetStart = whole.TargetStart, targetAt = targetStart;
        Hit piece = _pool.Next();
        foreach (CigarOp op in whole.Cigar.Ops)
        {
            for (int left = op.Length; left > 0;)
            {
                var part = new CigarOp(op.Kind, op.TargetLength > 0 ? Math.Min(left, length - targetAt) : left);
                piece.Cigar.Append(part.Kind, part.Length);
                left -= part.Length;
                queryAt += part.QueryLength;
                targetAt += part.TargetLength;
                if (targetAt < length)
                    continue;
                Finish(piece, whole, queryStart, targetStart, hits);
                piece = _pool.Next();
                queryStart = queryAt;
                targetStart = targetAt = 0;
            }
        }
        Finish(piece, whole, queryStart, targetStart, hits);
    }

    // A piece that lies wholly in a gap aligns nothing.
    private void Finish(Hit piece, Hit whole, int queryStart, int targetStart, List<Hit> hits)
    {
        _source.Fetch(whole.Target, whole.IsReverse, targetStart, (long)targetStart + piece.Cigar.Lengths().Target)
            .Finish(piece, queryStart, 0, scoring);
        if (piece.Cigar.Count == 0)
            return;
        piece.StandAsPartOf(whole);
        hits.Add(piece);
    }
}
