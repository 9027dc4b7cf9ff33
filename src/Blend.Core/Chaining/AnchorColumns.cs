using Blend.Platform;

namespace Blend.Chaining;

/// <summary>
/// Anchors on one target and strand, a column for each field so that eight fill a vector. The columns are scratch
/// spans: kernels read past their ends.
/// </summary>
internal readonly ref struct AnchorColumns(Span<int> targetEnds, Span<int> queryEnds, Span<int> spans)
{
    public Span<int> TargetEnds { get; } = targetEnds;

    /// <summary>On the strand of the query that matches the target's forward strand.</summary>
    public Span<int> QueryEnds { get; } = queryEnds;

    public Span<int> Spans { get; } = spans;

    public int Count => Spans.Length;

    public AnchorColumns Slice(int start, int count) =>
        new(TargetEnds.Slice(start, count), QueryEnds.Slice(start, count), Spans.Slice(start, count));
}

/// <summary>A worker's storage for <see cref="AnchorColumns"/>.</summary>
internal struct AnchorScratch
{
    private Scratch<int> _targetEnds, _queryEnds, _spans;

    public AnchorColumns Take(int count) => new(_targetEnds.Take(count), _queryEnds.Take(count), _spans.Take(count));
}
