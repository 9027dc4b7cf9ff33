using System.Runtime.InteropServices;

namespace Blend.Hits;

/// <summary>Figures over the primary and supplementary hits of some reads. All are integers, so no sum depends on the threads.</summary>
internal sealed class AlignmentTally
{
    private readonly long[] _mappingQualities = new long[byte.MaxValue + 1];
    private readonly Dictionary<int, long> _fragmentLengths = [];
    private long _matches, _edits, _gapExtensions;

    public long AlignedBases { get; private set; }

    public long SplitReads { get; private set; }

    public long Pairs { get; private set; }

    /// <summary>Matches over columns, or null if nothing was aligned base by base.</summary>
    public double? Identity => _matches == 0 ? null : (double)_matches / (_matches + _edits);

    /// <summary>The same with a gap of any length as one column.</summary>
    public double? GapCompressedIdentity => _matches == 0 ? null : (double)_matches / (_matches + _edits - _gapExtensions);

    /// <summary>The number of reads whose primary hit has each MAPQ.</summary>
    public ReadOnlySpan<long> MappingQualities => _mappingQualities;

    /// <summary>The number of proper pairs of each length.</summary>
    public IReadOnlyDictionary<int, long> FragmentLengths => _fragmentLengths;

    public static AlignmentTally Sum(IEnumerable<AlignmentTally> parts)
    {
        var sum = new AlignmentTally();
        foreach (AlignmentTally part in parts)
        {
            sum.AlignedBases += part.AlignedBases;
            sum.SplitReads += part.SplitReads;
            sum.Pairs += part.Pairs;
            sum._matches += part._matches;
            sum._edits += part._edits;
            sum._gapExtensions += part._gapExtensions;
            for (int quality = 0; quality < sum._mappingQualities.Length; quality++)
                sum._mappingQualities[quality] += part._mappingQualities[quality];
            foreach ((int length, long pairs) in part._fragmentLengths)
                sum.AddFragments(length, pairs);
        }
        return sum;
    }

    /// <summary>Counts the hits of one read, best first.</summary>
    public void Add(ReadOnlySpan<Hit> hits)
    {
        int parts = 0;
        foreach (Hit hit in hits)
        {
            if (hit.IsSecondary)
                continue;
            if (parts++ == 0)
                _mappingQualities[hit.MappingQuality]++;
            AlignedBases += hit.QuerySpan;
            if (!hit.IsAligned)
                continue;
            _matches += hit.Summary.Matches;
            _edits += hit.EditDistance;
            _gapExtensions += hit.Summary.GapBases - hit.Summary.GapOpens;
        }
        SplitReads += parts > 1 ? 1 : 0;
    }

    /// <param name="fragmentLength">Null unless the pair is proper.</param>
    public void AddPair(int? fragmentLength)
    {
        Pairs++;
        if (fragmentLength is { } length)
            AddFragments(length, 1);
    }

    private void AddFragments(int length, long pairs) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_fragmentLengths, length, out _) += pairs;
}
