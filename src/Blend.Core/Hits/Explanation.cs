using System.Collections.Concurrent;
using System.Text;
using Blend.Sequences;

namespace Blend.Hits;

/// <summary>The reads to explain.</summary>
/// <param name="Names">Their names, or none for all reads.</param>
/// <param name="Write">Takes all that is said of one read, from any thread.</param>
internal sealed record ExplainOptions(IReadOnlyList<string> Names, Action<string> Write);

/// <summary>Why one read or pair went where it did, in words. The threads that share a contig may all add to it.</summary>
internal sealed class Explanation(string name)
{
    // A read in a repeat has hundreds of hits that say the same.
    private const int MostListed = 12;

    private readonly ConcurrentQueue<string> _lines = new([$"read {name}"]);

    public void Add(string line) => _lines.Enqueue(line);

    /// <summary>Adds a line, and under it the best of some hits.</summary>
    public void Add(string line, IEnumerable<Hit> hits, SequenceCatalog targets)
    {
        Add(line);
        foreach (Hit hit in hits.OrderByDescending(hit => hit.Score).Take(MostListed))
            Add($"    {Describe(hit, targets)}");
    }

    public void AddResult(in MappedRead read, SequenceCatalog targets)
    {
        string whose = read.Mate is { } mate ? $" of mate {(mate.IsSecond ? 2 : 1)}{(mate.IsProper ? " in a proper pair" : "")}" : "";
        Add($"result{whose}, {read.Record.Bases.Length} bases:{(read.Hits.IsEmpty ? " unmapped" : "")}");
        foreach (Hit hit in read.Hits)
        {
            string role = hit.HasBetter ? "secondary" : hit.IsSecondary ? "hit" : hit == read.Primary ? "primary" : "supplementary";
            Add($"    {role}, MAPQ {hit.MappingQuality}: {Describe(hit, targets)}");
        }
    }

    public override string ToString() => string.Join("\n  ", _lines);

    private static string Describe(Hit hit, SequenceCatalog targets) =>
        $"query {hit.Query} on {Encoding.UTF8.GetString(targets.Name(hit.Target))}:{hit.TargetStart}-{hit.TargetEnd} "
        + $"{(hit.IsReverse ? '-' : '+')}, {hit.AnchorCount} anchors, chain score {hit.ChainScore}"
        + (hit.IsAligned ? $", score {hit.Score}, {hit.Summary.Mismatches} mismatches, {hit.Summary.GapOpens} gaps" : "");
}
