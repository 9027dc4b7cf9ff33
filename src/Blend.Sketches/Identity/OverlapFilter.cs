namespace Blend.Sketches.Identity;

/// <summary>
/// Says how many k-mers a window's sketch must have in common with a segment's to be worth scoring. If two sketches of
/// size s overlap in c, the minhash numerator is hypergeometric: s draws from the 2s - c of their union, of which c count.
/// Threads share one instance.
/// </summary>
internal sealed class OverlapFilter
{
    /// <summary>Fewer shared k-mers than this happen by chance.</summary>
    public const int FewestShared = 3;

    private readonly MinmerOptions _minmers;
    private readonly SearchOptions _search;
    private readonly double[] _logFactorials;

    // Filled on demand; threads that race write the same value. Zero is not yet known.
    private readonly int[] _cutOffs;

    public OverlapFilter(MinmerOptions minmers, SearchOptions search)
    {
        (_minmers, _search) = (minmers, search);
        _cutOffs = new int[minmers.SketchSize + 1];
        _logFactorials = new double[(2 * minmers.SketchSize) + 1];
        for (int i = 2; i < _logFactorials.Length; i++)
            _logFactorials[i] = _logFactorials[i - 1] + Math.Log(i);
    }

    /// <summary>The overlap that a place of the least identity reaches, but for three standard deviations of bad luck.</summary>
    /// <param name="sampled">How many of the segment's k-mers a window's sketch can be expected to reach.</param>
    public int ForLeastIdentity(double sampled)
    {
        double share = _minmers.SurvivingShare(_search.LeastIdentity);
        // Even equal sequences lose the few k-mers at the top of the sketch, and a short one's number varies.
        return Math.Max(FewestShared, (int)((sampled * share) - (3 * Math.Sqrt(sampled * share))));
    }

    /// <summary>
    /// The least overlap that is likely enough to come within the slack of a window whose overlap is <paramref name="best"/>.
    /// </summary>
    public int CutOff(int best)
    {
        if (!_search.UsesOverlapFilter || best == 0)
            return 1;
        if (_cutOffs[best] == 0)
        {
            int low = 1, high = best;
            while (low < high)
            {
                int middle = (low + high) / 2;
                (low, high) = ChanceToCompete(middle, best) >= 1 - _search.Confidence ? (low, middle) : (middle + 1, high);
            }
            _cutOffs[best] = low;
        }
        return _cutOffs[best];
    }

    /// <summary>The numerator whose identity lies the slack below that of <paramref name="numerator"/>.</summary>
    public int WithinSlack(int numerator)
    {
        if (_search.IdentitySlack == 0)
            return numerator;
        double identity = _minmers.IdentityOfJaccard((double)numerator / _minmers.SketchSize) - _search.IdentitySlack;
        return (int)(_minmers.SketchSize * _minmers.JaccardOfIdentity(Math.Max(0, identity)));
    }

    /// <summary>The chance that a window's numerator comes within the slack of a rival's, given only the two overlaps.</summary>
    public double ChanceToCompete(int overlap, int rivalOverlap)
    {
        double chance = 0, tail = 0;
        for (int rival = rivalOverlap, own = overlap; rival >= 0; rival--)
        {
            for (int needed = WithinSlack(rival); own >= needed; own--)
                tail += ChanceOfNumerator(own, overlap);
            chance += ChanceOfNumerator(rival, rivalOverlap) * tail;
        }
        return chance;
    }

    private double ChanceOfNumerator(int numerator, int overlap)
    {
        int size = _minmers.SketchSize, unshared = 2 * (size - overlap);
        return size - numerator > unshared
            ? 0
            : Math.Exp(LogChoose(overlap, numerator) + LogChoose(unshared, size - numerator) - LogChoose(overlap + unshared, size));
    }

    private double LogChoose(int n, int k) => _logFactorials[n] - _logFactorials[k] - _logFactorials[n - k];
}
