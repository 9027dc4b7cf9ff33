using Blend.Platform;
using Blend.Signal.Events;

namespace Blend.Signal.Mapping;

/// <summary>
/// Maps a read while it is being sequenced: feed a chunk, about a second of samples, and get a decision. An instance follows
/// one read at a time, so each pore needs its own. Instances may share a reference across threads.
/// </summary>
internal sealed class ChunkMapper(SignalReference reference, SignalMapOptions options)
{
    public const int Never = int.MaxValue;

    // Only the latest events are searched. That bounds a decision's time, and leaves a bad start or a repeat behind.
    private const int RecentEvents = 1000;

    private readonly EventDetector _events = new(reference.Chemistry.Events);
    private readonly Placer _placer = new(reference, options);
    private Scratch<sbyte> _levels;
    private Decision? _decision;
    private int _rejectAfter;

    // The highest-scoring place that failed the fit test.
    private Placement? _poorFit;

    private Decision Current => _decision ?? throw new InvalidOperationException("No read has begun.");

    /// <summary>Starts a read.</summary>
    /// <param name="scale">The picoamperes in one unit of a sample.</param>
    /// <param name="rejectAfter">A read with no place after so many samples is rejected. One that has several is followed further.</param>
    public void Begin(float scale, int rejectAfter = Never)
    {
        _events.Begin(scale);
        (_decision, _rejectAfter, _poorFit) = (default(Decision), rejectAfter, null);
    }

    /// <summary>Takes the read's next samples. Once the verdict is final, further chunks change nothing.</summary>
    public Decision Feed(ReadOnlySpan<short> chunk)
    {
        Decision decision = Current;
        if (decision.Verdict != Verdict.Undecided || chunk.IsEmpty)
            return decision;
        int known = _events.Count;
        _events.Add(chunk);
        decision = decision with { Chunks = decision.Chunks + 1, Samples = decision.Samples + chunk.Length };
        int firstEvent = Math.Clamp(_events.Count - RecentEvents, 0, known);
        if (_events.Count > known && Search(firstEvent) is { } found)
            decision = Updated(decision, found, isOfAllEvents: firstEvent == 0);
        if (decision.Placement is null && decision.Samples >= _rejectAfter)
            decision = decision with { Verdict = Verdict.Rejected };
        _decision = decision;
        bool isSure = decision.Placement?.Confidence >= options.Confidence;
        return isSure || decision.Chunks >= options.MaxChunks ? Finish() : decision;
    }

    /// <summary>Settles for the best placement so far, as when the read ends.</summary>
    public Decision Finish()
    {
        if (Current.Verdict != Verdict.Undecided)
            return Current;
        Placement? best = Current.Placement;
        if (best is null && _poorFit is { } poor && FitTest.PassesAsWholeRead(poor.Score, _events.Count))
            best = poor;
        _decision = Current with { Verdict = best is null ? Verdict.Unmapped : Verdict.Mapped, Placement = best };
        return Current;
    }

    private Decision Updated(Decision decision, Placement found, bool isOfAllEvents)
    {
        Placement? earlier = decision.Placement;
        if (found.Fits)
            return earlier?.Confidence > found.Confidence ? decision : decision with { Placement = found };
        KeepPoorFit(found);

        // An earlier place passed on part of these events. Now that the rest do not bear it out, it is a poor fit too.
        if (isOfAllEvents && earlier is { } doubted)
        {
            KeepPoorFit(doubted);
            earlier = null;
        }
        return decision with { Placement = earlier, ResemblesReference = true };
    }

    private void KeepPoorFit(Placement place) => _poorFit = _poorFit?.Score > place.Score ? _poorFit : place;

    private Placement? Search(int firstEvent)
    {
        Span<sbyte> levels = _levels.Take(_events.Count - firstEvent);
        Levels.Normalise(_events.Means[firstEvent..], levels);
        return _placer.Place(levels, Math.Max(0, FitTest.AdapterEvents - firstEvent)) is var (placement, first, end)
            ? placement with { SampleStart = _events.StartOf(firstEvent + first), SampleEnd = _events.StartOf(firstEvent + end) }
            : null;
    }
}
