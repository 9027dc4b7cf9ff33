using Blend.Platform;

namespace Blend.Pipeline;

/// <summary>Work that only one thread can do at a time, and that therefore limits what more cores gain.</summary>
internal enum SerialStage
{
    /// <summary>Work that threads share.</summary>
    None,

    /// <summary>Reading compressed input, and joining its pieces.</summary>
    Inflating,

    /// <summary>Dealing out blocks of text and records, and parsing what was not parsed ahead.</summary>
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

    // Reading the clock is a system call, which a run without the clock does not make.
    private static long _readingCost;

    [ThreadStatic]
    private static SerialStage _stage;

    [ThreadStatic]
    private static long _since;

    /// <summary>Starts the clock, with the caller as the main thread until the result is disposed of.</summary>
    public static Scope Start()
    {
        _readingCost = Enumerable.Range(0, 16).Min(_ => -Posix.ThreadNanoseconds() + Posix.ThreadNanoseconds());
        _runs = true;
        return Enter(SerialStage.Other);
    }

    /// <summary>Charges this thread's time to a stage until the result is disposed of. Stages may nest.</summary>
    public static Scope Enter(SerialStage stage) => new(SwitchTo(stage));

    /// <summary>Waits on a monitor. Falling asleep is not charged, since a stage that must wait is not what limits the run.</summary>
    public static void Wait(object gate)
    {
        using Scope idle = Enter(SerialStage.None);
        Monitor.Wait(gate);
    }

    public static TimeSpan TimeOf(SerialStage stage) => TimeSpan.FromMicroseconds(Nanoseconds[(int)stage] / 1000);

    private static SerialStage SwitchTo(SerialStage stage)
    {
        SerialStage before = _stage;
        if (_runs && stage != before)
        {
            long now = Posix.ThreadNanoseconds();
            Interlocked.Add(ref Nanoseconds[(int)before], Math.Max(0, now - _since - _readingCost));
            (_stage, _since) = (stage, now);
        }
        return before;
    }

    internal readonly struct Scope(SerialStage before) : IDisposable
    {
        public void Dispose() => SwitchTo(before);
    }
}
