using Blend.Platform;
using Blend.Sequences;
using Blend.Signal.Formats;
using Blend.Signal.Mapping;
using Blend.Writing;

namespace Blend.Signal.Runs;

/// <summary>Formats signal hits as PAF. Their tags differ from those of bases, which the core's writer always adds.</summary>
internal static class SignalPaf
{
    /// <summary>A read's positions are in bases at the pore's nominal speed; the tags give them in samples.</summary>
    public static void WriteDecision(in SignalRead read, in Decision decision, SignalReference reference, TextBuffer text)
    {
        double rate = read.SamplingRate;
        int length = reference.Chemistry.BasesIn(read.Samples.Length, rate);
        if (decision.Placement is { } place)
        {
            int start = reference.Chemistry.BasesIn(place.SampleStart, rate), end = reference.Chemistry.BasesIn(place.SampleEnd, rate);
            SequenceCatalog targets = reference.Catalog;
            PafWriter.AppendColumns(text, new(read.Name, length, start, end), place.IsReverse,
                    new(targets.Name(place.Target), targets.Length(place.Target), place.TargetStart, place.TargetEnd),
                    place.AlignedBases, Math.Max(end - start, place.TargetEnd - place.TargetStart), place.MappingQuality)
                .AppendScores('P', place.AnchorCount, place.ChainScore, place.Score)
                .Append("\tsb:i:"u8).Append(place.SampleStart).Append("\tse:i:"u8).Append(place.SampleEnd);
        }
        else
        {
            PafWriter.AppendNoHit(text, read.Name, length);
        }
        text.Append("\tci:i:"u8).Append(decision.Chunks).Append("\tsu:i:"u8).Append(decision.Samples)
            .Append("\tsl:i:"u8).Append(read.Samples.Length).Append('\n');
    }

    public static TextBuffer AppendScores(this TextBuffer text, char type, int anchors, int chainScore, int alignmentScore) =>
        text.Append("\tAS:i:"u8).Append(alignmentScore).Append("\ttp:A:"u8).Append(type)
            .Append("\tcm:i:"u8).Append(anchors).Append("\ts1:i:"u8).Append(chainScore);
}
