namespace Blend.Plot;

/// <summary>Lays out the axes so that an assembly which agrees with its reference makes one diagonal.</summary>
internal static class SequenceOrder
{
    private static readonly Comparer<string> ByName = Comparer<string>.Create(CompareNames);

    /// <summary>PAF does not record the reference's order, so it is that of <paramref name="chosen"/>, or else of the names.</summary>
    public static Axis Targets(IEnumerable<PlotHit> hits, IReadOnlyList<string> chosen)
    {
        var ranks = chosen.Distinct().Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        return new Axis(hits.Select(hit => hit.Target.Sequence).Distinct()
            .OrderBy(target => ranks.GetValueOrDefault(target.Name)).ThenBy(target => target.Name, ByName)
            .Select(target => (target, false)));
    }

    public static Axis Queries(IEnumerable<PlotHit> hits, Axis targets, bool orients) => new(hits
        .GroupBy(hit => hit.Query.Sequence)
        .Select(own => (Query: own.Key, Home: Home(own, targets)))
        .OrderBy(entry => entry.Home.Place).ThenBy(entry => entry.Query.Name, ByName)
        .Select(entry => (entry.Query, orients && entry.Home.IsReverse)));

    /// <summary>The median of a query's bases on the target that holds most of them. A mean would let one repeat drag it away.</summary>
    private static (double Place, bool IsReverse) Home(IEnumerable<PlotHit> own, Axis targets)
    {
        PlotHit[] hits = [.. own];
        if (hits.Length > 1)
        {
            bool hasPrimary = hits.Any(hit => !hit.IsSecondary);
            hits = [.. hits.Where(hit => !hasPrimary || !hit.IsSecondary).GroupBy(hit => hit.Target.Sequence)
                .MaxBy(group => (Bases(group), -targets.Place(group.Key, 0)))!.OrderBy(hit => hit.Target.Start + hit.Target.End)];
        }
        double half = Bases(hits) / 2;
        int median = 0;
        for (double passed = hits[0].Length; passed < half; passed += hits[median].Length)
            median++;
        Interval home = hits[median].Target;
        return (targets.Place(home.Sequence, (home.Start + home.End) / 2.0), Bases(hits.Where(hit => hit.IsReverse)) > half);
    }

    private static double Bases(IEnumerable<PlotHit> hits) => hits.Sum(hit => (double)hit.Length);

    // Runs of digits compare as numbers, so that chr2 comes before chr10.
    private static int CompareNames(string? first, string? second)
    {
        ReadOnlySpan<char> a = first, b = second;
        while (!a.IsEmpty && !b.IsEmpty)
        {
            bool numeric = char.IsAsciiDigit(a[0]) && char.IsAsciiDigit(b[0]);
            ReadOnlySpan<char> left = Take(ref a, numeric), right = Take(ref b, numeric);
            int order = left.Length != right.Length ? left.Length - right.Length : left.SequenceCompareTo(right);
            if (order != 0)
                return order;
        }
        return a.Length != b.Length ? a.Length - b.Length : string.CompareOrdinal(first, second);
    }

    private static ReadOnlySpan<char> Take(ref ReadOnlySpan<char> text, bool number)
    {
        int length = !number ? 1 : text.IndexOfAnyExceptInRange('0', '9') is >= 0 and int end ? end : text.Length;
        ReadOnlySpan<char> taken = text[..length];
        text = text[length..];
        return number ? taken.TrimStart('0') : taken;
    }
}
