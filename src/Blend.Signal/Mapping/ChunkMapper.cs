using Blend.Platform;
using Blend.Signal.Events;

namespace Blend.Signal.Mapping;

/// <summary>
/// Maps a read while it is being sequenced: feed a chunk, get a decision. An instance follows one read at a time, so each
/// channel needs its own. Instances may share a reference across threads.
/// </summary>
internal sealed class ChunkMapper(SignalReference reference, SignalMapOptions options)
{
    // Only the latest events are searched. That bounds a decision's time, and leaves a bad start or a repeat behind.
    private const int RecentEvents = 1000;

    private readonly EventDetector _events = new(reference.Chemistry.Events);
    private readonly Placer _placer = new(reference, options);
    private Scratch<sbyte> _levels;
    private Decision? _decision;

    private Decision Current => _decision ?? throw new InvalidOperationException("No read has begun.");

    /// <summary>Starts a read in which one unit of a sample is <paramref name="scale"/> picoamperes.</summary>
    public void Begin(float scale)
    {
        _events.Begin(scale);
        _decision = default(Decision);
    }

    /// <summary>Takes the read's next samples. Once the verdict is final, further chunks change nothing.</summary>
    public Decision Feed(ReadOnlySpan<short> chunk)
    {
        (Verdict verdict, Placement? best, int chunks, int samples) = Current;
        if (verdict != Verdict.Undecided || chunk.IsEmpty)
            return Current;
        int known = _events.Count;
        _events.Add(chunk);
        if (_events.Count > known && Search(Math.Clamp(_events.Count - RecentEvents, 0, known)) is { } found
            && (best is not { } earlier || found.Confidence >= earlier.Confidence))
        {
            best = found;
        }
        _decision = new Decision(Verdict.Undecided, best, chunks + 1, samples + chunk.Length);
        return best?.Confidence >= options.Decision.Confidence || chunks + 1 >= options.Decision.MaxChunks ? Finish() : Current;
    }

    /// <summary>Settles for the best placement so far, as when the read ends.</summary>
    public Decision Finish() =>
        (_decision = Current with { Verdict = Current.Placement is null ? Verdict.Unmapped : Verdict.Mapped }).Value;

    private Placement? Search(int firstEvent)
    {
        Span<sbyte> levels = _levels.Take(_events.Count - firstEvent);
        Levels.Normalise(_events.Means[firstEvent..], levels);
        return _placer.Place(levels) is var (placement, first, end)
            ? placement with { SampleStart = _events.StartOf(firstEvent + first), SampleEnd = _events.StartOf(firstEvent + end) }
            : null;
    }
}
