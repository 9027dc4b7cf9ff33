using Blend.Platform;
using Blend.Sequences;
using Blend.Signal.Formats;
using Blend.Signal.Mapping;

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
            text.AppendSide(read.Name, length, start, end).Append(place.IsReverse ? "\t-\t"u8 : "\t+\t"u8)
                .AppendSide(targets.Name(place.Target), targets.Length(place.Target), place.TargetStart, place.TargetEnd)
                .AppendCounts(place.AlignedBases, Math.Max(end - start, place.TargetEnd - place.TargetStart), place.MappingQuality)
                .AppendScores('P', place.AnchorCount, place.ChainScore, place.Score)
                .Append("\tsb:i:"u8).Append(place.SampleStart).Append("\tse:i:"u8).Append(place.SampleEnd);
        }
        else
        {
            text.AppendSide(read.Name, length, 0, 0).Append("\t*\t"u8).AppendSide("*"u8, 0, 0, 0).AppendCounts(0, 0, 0);
        }
        text.Append("\tci:i:"u8).Append(decision.Chunks).Append("\tsu:i:"u8).Append(decision.Samples)
            .Append("\tsl:i:"u8).Append(read.Samples.Length).Append('\n');
    }

    public static TextBuffer AppendSide(this TextBuffer text, ReadOnlySpan<byte> name, int length, int start, int end) =>
        text.Append(name).Append('\t').Append(length).Append('\t').Append(start).Append('\t').Append(end);

    public static TextBuffer AppendCounts(this TextBuffer text, int matches, int columns, int quality) =>
        text.Append('\t').Append(matches).Append('\t').Append(columns).Append('\t').Append(quality);

    public static TextBuffer AppendScores(this TextBuffer text, char type, int anchors, int chainScore, int alignmentScore) =>
        text.Append("\tAS:i:"u8).Append(alignmentScore).Append("\ttp:A:"u8).Append(type)
            .Append("\tcm:i:"u8).Append(anchors).Append("\ts1:i:"u8).Append(chainScore);
}
