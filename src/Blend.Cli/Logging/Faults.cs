using Blend.Platform;

namespace Blend.Cli.Logging;

/// <summary>What a user is told of an exception, by the command line and by the C library.</summary>
internal static class Faults
{
    public static string Describe(Exception fault) => fault switch
    {
        BlendException { InnerException: OutOfMemoryException } => fault.Message + ResourceLimits.MemoryNote(),
        BlendException => fault.Message,
        _ when fault.GetBaseException() is OutOfMemoryException => $"out of memory{ResourceLimits.MemoryNote()}",
        _ => $"internal error ({fault.GetType().Name}: {fault.Message}); please report it with the command and its input",
    };
}
