using Blend.Signal.Alignment;
using Blend.Signal.Events;

namespace Blend.Signal.Mapping;

/// <summary>
/// Tells a read's origin from the same gene in another species. Both score far beyond chance, but the origin aligns from end to
/// end, and the other only in its best-kept stretches. So the score is held against all the events that should have aligned.
/// </summary>
internal static class FitTest
{
    /// <summary>An adapter and a barcode open a read with about so many events, which are in no reference.</summary>
    public const int AdapterEvents = 100;

    // A long read is searched many times, and passes by its best stretch. One that was seen whole had no such choice, so less will do.
    private const int WholeReadScorePerEvent = 2;

    /// <summary>Whether an alignment earns <paramref name="scorePerEvent"/> for each event of the query that could have aligned.</summary>
    /// <param name="aligned">The alignment.</param>
    /// <param name="events">The query's length.</param>
    /// <param name="adapterEvents">How many of the query's first events may be adapter.</param>
    /// <param name="target">The strand's levels.</param>
    /// <param name="scorePerEvent">The least that passes.</param>
    public static bool Passes(in LevelAlignment aligned, int events, int adapterEvents, ReadOnlySpan<sbyte> target, int scorePerEvent)
    {
        // There is about one event to a base. Those that hang over the target's end, or over a run of N, have nothing to align to.
        int before = Math.Clamp(aligned.QueryStart - adapterEvents, 0, aligned.TargetStart);
        int after = Math.Clamp(events - aligned.QueryEnd, 0, Math.Max(0, target.Length - aligned.TargetEnd));
        int flanks = Known(target.Slice(aligned.TargetStart - before, before))
            + Known(target.Slice(Math.Min(target.Length, aligned.TargetEnd), after));
        return aligned.Score >= (long)scorePerEvent * (aligned.QueryEnd - aligned.QueryStart + flanks);
    }

    /// <summary>A second chance for a short and noisy read, once it has ended after so many events.</summary>
    public static bool PassesAsWholeRead(int score, int events) => score >= (long)WholeReadScorePerEvent * (events - AdapterEvents);

    private static int Known(ReadOnlySpan<sbyte> levels) => levels.Length - levels.Count(Levels.Unknown);
}
