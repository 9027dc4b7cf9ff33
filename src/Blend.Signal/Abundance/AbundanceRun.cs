using Blend.Files;
using Blend.Platform;
using Blend.Signal.Formats;
using Blend.Signal.Runs;

namespace Blend.Signal.Abundance;

/// <summary>Estimates each organism's share as reads arrive.</summary>
internal sealed record AbundanceRun
{
    public string? OrganismsPath { get; init; }

    public UntilOptions Until { get; init; } = new();

    public bool StopsWhenStable { get; init; }

    /// <summary>Whether every estimate is written, and not only the last.</summary>
    public bool Traces { get; init; }

    public void Run(SignalMapRun mapping, SignalReader reader, OutputSink output)
    {
        var organisms = Organisms.Read(OrganismsPath, mapping.Reference.Catalog);
        mapping = mapping with { Options = mapping.Options with { Organisms = organisms.OfSequence } };
        var tally = new AbundanceTally(organisms);
        var until = new SequenceUntil(Until);
        TextBuffer text = new TextBuffer().Append(AbundanceTally.Header);
        (bool isStable, long writtenAt) = (false, -1);
        mapping.ForEach(reader, read =>
        {
            if (!tally.Add(read) || tally.Counted % Until.Interval != 0)
                return true;
            if (Traces)
                WriteEstimate();
            isStable = StopsWhenStable && until.Add(tally.Shares);
            return !isStable;
        });
        if (writtenAt != tally.Seen)
            WriteEstimate();

        long unmapped = tally.Seen - tally.Counted - tally.Ambiguous;
        mapping.Job.Log($"{tally.Seen} reads: {tally.Counted} counted, {tally.Ambiguous} fit several organisms, {unmapped} unmapped");
        if (isStable)
            mapping.Job.Log($"the estimates were stable after {tally.Seen} reads; stopped there");
        else if (StopsWhenStable)
            mapping.Job.Warn("the reads ended before the estimates were stable");

        void WriteEstimate()
        {
            tally.Write(text);
            output.Write(text.Written);
            text.Clear();
            writtenAt = tally.Seen;
        }
    }
}
