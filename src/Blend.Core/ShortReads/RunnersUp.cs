using Blend.Hits;

namespace Blend.ShortReads;

/// <summary>
/// Follows the best place of a read or a proper pair, and for each mate the best that puts it elsewhere. Once a close runner-up is known,
/// MAPQ is low whatever else turns up, and the search need only ask for places that are about as good.
/// </summary>
internal sealed class RunnersUp(ScoreScale scale, PairJudge judge)
{
    private Hit? _first, _second;
    private int _firstRunnerUp, _secondRunnerUp;

    public int BestPenalty { get; private set; }

    /// <summary>How far behind the best a place still matters: a mismatch beyond the runner-up, and after a tie not at all.</summary>
    public int Margin
    {
        get
        {
            int lead = Math.Max(_firstRunnerUp, _second is null ? 0 : _secondRunnerUp) - BestPenalty;
            return lead == 0 ? 0 : Math.Min(scale.Margin, lead + scale.Mismatch);
        }
    }

    public void Clear()
    {
        _first = _second = null;
        BestPenalty = ReadSearch.Hopeless;
        _firstRunnerUp = _secondRunnerUp = 2 * ReadSearch.Hopeless;
    }

    /// <param name="second">Null for a single read.</param>
    public void Note(Hit first, Hit? second, int penalty)
    {
        int worse = Math.Max(penalty, BestPenalty);
        if (IsElsewhere(first, _first))
            _firstRunnerUp = Math.Min(_firstRunnerUp, worse);
        if (IsElsewhere(second, _second))
            _secondRunnerUp = Math.Min(_secondRunnerUp, worse);
        if (penalty >= BestPenalty)
            return;
        _first = first;
        _second = second;
        BestPenalty = penalty;
    }

    // A better alignment of a place takes over its number.
    private bool IsElsewhere(Hit? hit, Hit? best) =>
        hit is not null && best is not null && hit.ChainIndex != best.ChainIndex && judge.Compete(hit, best);
}
