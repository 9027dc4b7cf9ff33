using System.Globalization;

namespace Blend.Pipeline;

/// <summary>One of several processes that share a job.</summary>
/// <param name="Number">Which one it is, counted from 1.</param>
/// <param name="Count">How many there are.</param>
internal sealed record Shard(int Number, int Count)
{
    public const int MaxCount = 100_000;

    /// <summary>The job done by a single process.</summary>
    public static Shard Whole { get; } = new(1, 1);

    public bool IsWhole => Count == 1;

    /// <summary>Reads <c>i/N</c>. Null unless 1 ≤ i ≤ N ≤ <see cref="MaxCount"/>.</summary>
    public static Shard? Parse(string text) => text.Split('/') is [string first, string second]
        && int.TryParse(first, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
        && int.TryParse(second, NumberStyles.None, CultureInfo.InvariantCulture, out int count)
        && number >= 1 && number <= count && count <= MaxCount
            ? new Shard(number, count)
            : null;

    /// <summary>Whether this shard does an item, counted from 0. Items are dealt in turn, so their total need not be known.</summary>
    public bool Owns(long item) => item % Count == Number - 1;

    public override string ToString() => $"{Number}/{Count}";
}
