namespace Blend.Platform;

/// <summary>Binary search by a condition.</summary>
internal static class Sorted
{
    /// <summary>How many items at the start meet a condition that no later item meets.</summary>
    public static int CountWhile<T, TBound>(ReadOnlySpan<T> items, TBound bound, Func<T, TBound, bool> holds)
    {
        int low = 0, high = items.Length;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            (low, high) = holds(items[middle], bound) ? (middle + 1, high) : (low, middle);
        }
        return low;
    }
}
