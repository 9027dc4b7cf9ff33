using Blend.Alignment;
using Blend.Hits;
using Blend.Indexing;
using Blend.Sequences;

namespace Blend.Mapping;

/// <summary>Wraps any mapper for a reference that has circular targets. One instance serves one thread.</summary>
internal sealed class CircularMapper(IQueryMapper mapper, AlignmentOptions options, Reference reference) : IPairMapper
{
    private readonly OriginCrosser _first = new(options, reference), _second = new(options, reference);

    public MappedRead Map(SequenceRecord query, int sameTarget) => _first.Cross(mapper.Map(query, sameTarget));

    public MappedPair Map(SequenceRecord first, SequenceRecord second)
    {
        MappedPair pair = ((IPairMapper)mapper).Map(first, second);
        MappedRead firstRead = _first.Cross(pair.First), secondRead = _second.Cross(pair.Second);
        bool isProper = pair.First.Mate!.Value.IsProper && !firstRead.Hits.IsEmpty && !secondRead.Hits.IsEmpty;
        return new MappedPair(firstRead, secondRead, isProper);
    }
}
