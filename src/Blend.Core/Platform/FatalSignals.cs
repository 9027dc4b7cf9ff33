using System.Runtime.InteropServices;

namespace Blend.Platform;

/// <summary>Until it is disposed of, cleans up when a signal comes that ends the process. The signal then takes its course.</summary>
internal sealed partial class FatalSignals(Action cleanUp) : IDisposable
{
    // Schedulers send SIGUSR1, SIGUSR2, SIGALRM and SIGXCPU. A program that hosts the library and handles one survives it.
    private static readonly PosixSignal[] Signals =
    [
        PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT,
        .. (OperatingSystem.IsLinux() ? [10, 12, 14, 24] : new[] { 30, 31, 14, 24 }).Where(HasDefaultAction).Select(n => (PosixSignal)n),
    ];

    private readonly PosixSignalRegistration[] _handlers = [.. Signals.Select(s => PosixSignalRegistration.Create(s, _ => cleanUp()))];

    public void Dispose() => Array.ForEach(_handlers, handler => handler.Dispose());

    private static bool HasDefaultAction(int signal)
    {
        // The handler comes first in a struct sigaction, which has at most 19 such words.
        Span<nint> action = stackalloc nint[32];
        return SignalAction(signal, 0, action) == 0 && action[0] == 0;
    }

    [LibraryImport("libc", EntryPoint = "sigaction")]
    private static partial int SignalAction(int signal, nint replacement, Span<nint> current);
}
