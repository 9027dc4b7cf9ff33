namespace Blend;

/// <summary>A fault in the input, the options or the environment. Its message is one line, fit to show as it is.</summary>
public sealed class BlendException : Exception
{
    internal BlendException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
