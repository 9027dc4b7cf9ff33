namespace Blend.Seeding;

/// <summary>Takes positions in an unambiguous, perhaps compressed, stretch back to the whole sequence.</summary>
/// <param name="runStarts">Where each base of a compressed stretch starts, from the origin. Empty if it is not compressed.</param>
/// <param name="origin">What positions count from.</param>
/// <param name="from">The first place in the sequence at which a seed may start.</param>
/// <param name="to">One past the last.</param>
internal readonly ref struct StretchPlace(ReadOnlySpan<int> runStarts, int origin, int from, int to)
{
    private readonly ReadOnlySpan<int> _runStarts = runStarts;

    /// <summary>What is added to the start of a seed before <see cref="Expand"/>.</summary>
    public int Shift => _runStarts.IsEmpty ? origin : 0;

    /// <summary>Those of some ascending positions at which a seed may start. The others are few, since they lie in the margins.</summary>
    public (int First, int End) Inside(ReadOnlySpan<int> positions)
    {
        (int first, int end) = (0, positions.Length);
        while (first < end && InSequence(positions[first]) < from)
            first++;
        while (first < end && InSequence(positions[end - 1]) >= to)
            end--;
        return (first, end);
    }

    /// <summary>Gives seeds their homopolymers back, drops those that become too long, and returns how many are left.</summary>
    public int Expand(Span<Seed> seeds)
    {
        if (_runStarts.IsEmpty)
            return seeds.Length;
        int count = 0;
        foreach (Seed seed in seeds)
        {
            int start = _runStarts[seed.Start], span = _runStarts[seed.End] - start;
            if (span <= Seed.MaxSpan)
                seeds[count++] = seed with { Start = origin + start, Span = (ushort)span };
        }
        return count;
    }

    private int InSequence(int position) => origin + (_runStarts.IsEmpty ? position : _runStarts[position]);
}
