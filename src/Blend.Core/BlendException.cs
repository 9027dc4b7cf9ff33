namespace Blend;

/// <summary>A fault in the user's input, options or environment. Its message is one line, fit to show as it is.</summary>
internal sealed class BlendException(string message, Exception? cause = null) : Exception(message, cause);
