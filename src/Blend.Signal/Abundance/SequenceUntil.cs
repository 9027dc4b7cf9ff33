namespace Blend.Signal.Abundance;

/// <summary>When estimates are taken, and when they count as stable.</summary>
/// <param name="Interval">Counted reads between two estimates.</param>
/// <param name="Estimates">How many of the latest estimates must agree.</param>
/// <param name="Tolerance">The most that a share in any of them may differ from its mean over them.</param>
internal sealed record UntilOptions(int Interval = 500, int Estimates = 5, double Tolerance = 0.005);

/// <summary>Tells when more reads are unlikely to change a series of estimates: when none of the latest is an outlier.</summary>
internal sealed class SequenceUntil(UntilOptions options)
{
    private readonly Queue<double[]> _latest = new();

    /// <summary>Adds an estimate, and returns whether the series is now stable.</summary>
    public bool Add(double[] shares)
    {
        _latest.Enqueue(shares);
        if (_latest.Count > options.Estimates)
            _latest.Dequeue();
        return _latest.Count == options.Estimates && Enumerable.Range(0, shares.Length).All(IsSteady);
    }

    private bool IsSteady(int share)
    {
        double mean = _latest.Average(estimate => estimate[share]);
        return _latest.All(estimate => Math.Abs(estimate[share] - mean) <= options.Tolerance);
    }
}
