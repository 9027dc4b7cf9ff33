namespace Blend.Compare.Running;

/// <summary>A failure that the user can act on, told in one line.</summary>
internal sealed class CompareException(string message) : Exception(message);
