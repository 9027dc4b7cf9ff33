namespace Blend.Plot;

/// <summary>Sequences laid end to end. Places along it are fractions of the whole, from 0 to 1.</summary>
internal sealed class Axis
{
    private readonly Dictionary<PlotSequence, (double Offset, bool IsFlipped)> _places = [];

    public Axis(IEnumerable<(PlotSequence Sequence, bool IsFlipped)> sequences)
    {
        foreach ((PlotSequence sequence, bool isFlipped) in sequences)
        {
            Sequences.Add(sequence);
            _places[sequence] = (Bases, isFlipped);
            Bases += sequence.Length;
        }
    }

    public List<PlotSequence> Sequences { get; } = [];

    public double Bases { get; }

    public bool IsFlipped(PlotSequence sequence) => _places[sequence].IsFlipped;

    public double Place(PlotSequence sequence, double position)
    {
        (double offset, bool isFlipped) = _places[sequence];
        return (offset + (isFlipped ? sequence.Length - position : position)) / Math.Max(Bases, 1);
    }

    public (double From, double To) Extent(PlotSequence sequence)
    {
        (double first, double last) = (Place(sequence, 0), Place(sequence, sequence.Length));
        return (Math.Min(first, last), Math.Max(first, last));
    }
}
