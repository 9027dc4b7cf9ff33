using Blend.Platform;

namespace Blend.Pipeline;

/// <summary>Work that only one thread can do at a time, and that therefore limits what more cores gain.</summary>
internal enum SerialStage
{
    /// <summary>Work that threads share.</summary>
    None,

    /// <summary>Reading compressed input, and joining its pieces.</summary>
    Inflating,

    /// <summary>Parsing records, and dealing them out.</summary>
    Reading,

    /// <summary>Taking results in order: into the index, the sorter or the output.</summary>
    Writing,

    /// <summary>All that the main thread does while no others work.</summary>
    Other,
}

/// <summary>Adds up the CPU time of each serial stage, over the whole process. It costs nothing until it is started.</summary>
internal static class SerialClock
{
    private static readonly long[] Nanoseconds = new long[Enum.GetValues<SerialStage>().Length];
    private static bool _runs;

    [ThreadStatic]
    private static SerialStage _stage;

    [ThreadStatic]
    private static long _since;

    /// <summary>Starts the clock, with the caller as the main thread until the result is disposed of.</summary>
    public static Scope Start()
    {
        _runs = true;
        return Enter(SerialStage.Other);
    }

    /// <summary>Charges this thread's time to a stage until the result is disposed of. Stages may nest.</summary>
    public static Scope Enter(SerialStage stage) => new(SwitchTo(stage));

    public static TimeSpan TimeOf(SerialStage stage) => TimeSpan.FromMicroseconds(Nanoseconds[(int)stage] / 1000);

    private static SerialStage SwitchTo(SerialStage stage)
    {
        SerialStage before = _stage;
        if (_runs && stage != before)
        {
            long now = Posix.ThreadNanoseconds();
            Interlocked.Add(ref Nanoseconds[(int)before], now - _since);
            (_stage, _since) = (stage, now);
        }
        return before;
    }

    internal readonly struct Scope(SerialStage before) : IDisposable
    {
        public void Dispose() => SwitchTo(before);
    }
}
