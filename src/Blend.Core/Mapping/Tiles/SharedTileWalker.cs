using System.Collections.Concurrent;
using Blend.Mapping.Search;
using Blend.Pipeline;
using Blend.Sequences;

namespace Blend.Mapping.Tiles;

/// <summary>
/// Aligns a long chain's tiles ahead of need, on borrowed threads. A tile's alignment depends on its two cuts alone, so
/// the result is that of a single <see cref="TileWalker"/>.
/// </summary>
internal sealed class SharedTileWalker(SearchOptions options, ThreadBudget budget)
{
    private const int TilesPerTask = 128;

    private readonly ConcurrentBag<TileWalker> _idleWalkers = [];
    private readonly Queue<Leg> _legs = new();

    /// <summary>Whether <see cref="Walk"/> has tiles left to give.</summary>
    public bool IsAhead => _legs.Count > 0;

    /// <summary>Aligns all tiles of the strands that were fetched last, if the chain is long and threads are idle.</summary>
    public void TryAlignAhead(StrandSource source, ReadOnlySpan<Cut> cuts)
    {
        _legs.Clear();
        int tasks = (cuts.Length - 1 + TilesPerTask - 1) / TilesPerTask;
        if (source.QueryLength < ChainFinder.StretchLength || tasks < 2)
            return;
        using ThreadBudget.Loan loan = budget.Borrow(tasks);
        if (loan.Threads > 1)
            AlignAhead(source, cuts.ToArray(), tasks, loan.Threads);
    }

    /// <inheritdoc cref="TileWalker.Walk"/>
    public int Walk(Cigar cigar)
    {
        int passed = 1;
        while (_legs.TryDequeue(out Leg? leg))
        {
            cigar.Append(leg.Cigar.Ops);
            passed += leg.Tiles;
            if (leg.Breaks)
                break;
        }
        return passed;
    }

    private void AlignAhead(StrandSource source, Cut[] cuts, int tasks, int threads)
    {
        var results = new List<Leg>[tasks];
        ParallelWork.For(threads, tasks, () => task =>
        {
            TileWalker walker = _idleWalkers.TryTake(out TileWalker? idle) ? idle : new TileWalker(options);
            results[task] = [];
            Span<Cut> left = cuts.AsSpan((task * TilesPerTask)..Math.Min(cuts.Length, ((task + 1) * TilesPerTask) + 1));
            while (left.Length > 1)
            {
                var cigar = new Cigar();
                int passed = walker.Walk(source.Fetched, left, cigar);
                results[task].Add(new Leg(cigar, passed - 1, passed < left.Length));
                left = left[passed..];
            }
            _idleWalkers.Add(walker);
        });
        foreach (Leg leg in results.SelectMany(legs => legs))
            _legs.Enqueue(leg);
    }

    /// <summary>Some whole tiles, and if it breaks, the good start of one more.</summary>
    private sealed record Leg(Cigar Cigar, int Tiles, bool Breaks);
}
