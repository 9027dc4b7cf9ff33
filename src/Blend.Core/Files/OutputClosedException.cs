namespace Blend.Files;

/// <summary>The reader of the output has gone, as <c>head</c> does. The run should stop at once, without a message.</summary>
internal sealed class OutputClosedException() : Exception("the output was closed by its reader");
