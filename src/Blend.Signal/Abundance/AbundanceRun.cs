using Blend.Platform;
using Blend.Signal.Formats;
using Blend.Signal.Runs;
using Blend.Writing;

namespace Blend.Signal.Abundance;

/// <summary>Estimates each organism's share as reads arrive.</summary>
internal sealed record AbundanceRun
{
    // An organism with less of the counted reads than this draws no warning, and a warning names only so many.
    private const double NotableShare = 0.01;
    private const int MostNamed = 5;

    public string? OrganismsPath { get; init; }

    public UntilOptions Until { get; init; } = new();

    public bool StopsWhenStable { get; init; }

    /// <summary>Whether every estimate is written, and not only the last.</summary>
    public bool Traces { get; init; }

    /// <summary>Whether the unassigned and the unmapped reads have rows too, so that shares are of all reads.</summary>
    public bool ListsAllReads { get; init; }

    public void Run(SignalMapRun mapping, SignalReader reader, RecordOutput output)
    {
        var organisms = Organisms.Read(OrganismsPath, mapping.Reference.Catalog, mapping.Job.Warn);
        mapping = mapping with { Options = mapping.Options with { Organisms = organisms.OfSequence } };
        string[] names = ListsAllReads ? [.. organisms.Names, "unassigned", "unmapped"] : organisms.Names;
        var tally = new AbundanceTally(organisms);
        var until = new SequenceUntil(Until);
        TextBuffer text = new TextBuffer().Append(AbundanceTable.Header);
        (bool isStable, long writtenAt) = (false, -1);
        mapping.ForEach(reader, read =>
        {
            if (!tally.Add(read) || tally.Counted % Until.Interval != 0 || !(Traces || StopsWhenStable))
                return true;
            Amount[] rows = Rows(tally.Estimate());
            if (Traces)
                Write(rows);
            isStable = StopsWhenStable && until.Add(AbundanceTable.Shares(rows));
            return !isStable;
        });
        Amount[] last = tally.Estimate();
        if (writtenAt != tally.Seen)
            Write(Rows(last));

        mapping.Job.Log($"{tally.Seen} reads: {tally.Counted} counted ({tally.Shared} fit several organisms), "
            + $"{(long)tally.Unassigned.Reads} unassigned, {(long)tally.Unmapped.Reads} unmapped");
        WarnOfUnproven(organisms, tally, last, mapping.Job);
        if (isStable)
            mapping.Job.Log($"the estimates were stable after {tally.Seen} reads; stopped there");
        else if (StopsWhenStable)
            mapping.Job.Warn("the reads ended before the estimates were stable");

        Amount[] Rows(Amount[] estimate) => ListsAllReads ? [.. estimate, tally.Unassigned, tally.Unmapped] : estimate;

        void Write(Amount[] rows)
        {
            AbundanceTable.Write(tally.Seen, names, rows, text);
            output.Write(text.Written);
            text.Clear();
            writtenAt = tally.Seen;
        }
    }

    private static void WarnOfUnproven(Organisms organisms, AbundanceTally tally, Amount[] estimate, SignalJob job)
    {
        string[] unproven = [.. organisms.Names.Where((_, i) => estimate[i].Reads > NotableShare * tally.Counted && !tally.HasOwnReads(i))];
        if (unproven.Length == 0)
            return;
        string more = unproven.Length > MostNamed ? $" and {unproven.Length - MostNamed} more" : "";
        job.Warn($"every read given to {string.Join(", ", unproven.Take(MostNamed))}{more} fits another organism too, so such a share "
            + "is no proof of presence; --organisms can count strains as one");
    }
}
