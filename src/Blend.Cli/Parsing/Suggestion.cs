namespace Blend.Cli.Parsing;

/// <summary>Finds what a mistyped name was probably meant to be.</summary>
internal static class Suggestion
{
    /// <summary>The end of an error message: the nearest known name, or a pointer to the help if none is near.</summary>
    public static string For(string typed, IEnumerable<string> known)
    {
        string? nearest = known.MinBy(name => Distance(typed, name));
        bool isNear = nearest is not null && (Distance(typed, nearest) <= Math.Max(3, typed.Length / 2)
            || (typed.Length > 2 && nearest.Contains(typed, StringComparison.OrdinalIgnoreCase)));
        return isNear ? $"; did you mean {nearest}?" : "; see blend --help";
    }

    // Edit distance, in which a wrong letter costs two and a missing one costs one, so that "hifi" is near "map-hifi".
    private static int Distance(string typed, string name)
    {
        int[] row = [.. Enumerable.Range(0, name.Length + 1)];
        foreach (char letter in typed)
        {
            int diagonal = row[0];
            row[0] += 2;
            for (int j = 1; j <= name.Length; j++)
            {
                int substitution = diagonal + (char.ToLowerInvariant(letter) == char.ToLowerInvariant(name[j - 1]) ? 0 : 2);
                (diagonal, row[j]) = (row[j], Math.Min(substitution, Math.Min(row[j] + 2, row[j - 1] + 1)));
            }
        }
        return row[^1];
    }
}
