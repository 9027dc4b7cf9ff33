using System.Runtime.CompilerServices;
using Blend.Hits;
using Blend.Platform;

namespace Blend.Writing;

/// <summary>The tags that PAF and SAM share, in minimap2's order.</summary>
internal static class HitTags
{
    /// <summary>samtools gives the name ms to another value, so the peak score may have to be left out.</summary>
    public static void Write(Hit hit, TextBuffer text, bool withPeakScore = true)
    {
        if (hit.IsAligned)
        {
            text.Append("\tNM:i:"u8).Append(hit.EditDistance);
            if (withPeakScore)
                text.Append("\tms:i:"u8).Append(hit.Summary.PeakScore);
            text.Append("\tAS:i:"u8).Append(hit.Summary.Score).Append("\tnn:i:"u8).Append(hit.Summary.AmbiguousBases);
            if (hit.TranscriptStrand != 0)
                text.Append("\tts:A:"u8).Append(hit.TranscriptStrand);
        }
        char type = hit.IsInversion ? (hit.IsSecondary ? 'i' : 'I') : (hit.IsSecondary ? 'S' : 'P');
        text.Append("\ttp:A:"u8).Append((byte)type).AppendField("\tcm:i:"u8, hit.AnchorCount).AppendField("\ts1:i:"u8, hit.ChainScore);
        if (!hit.IsSecondary)
            text.Append("\ts2:i:"u8).Append(hit.Suboptimal.ChainScore);

        double divergence = hit.IsAligned ? hit.GapCompressedDivergence : hit.Divergence;
        text.Append(hit.IsAligned ? "\tde:f:"u8 : "\tdv:f:"u8);
        if (divergence == 0)
            text.Append('0');
        else
            text.AppendFixed4(divergence);
        if (hit.Split != SplitEnds.None)
            text.Append("\tzd:i:"u8).Append((int)hit.Split);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TextBuffer AppendRepeatLength(this TextBuffer text, int repeatLength) => text.AppendField("\trl:i:"u8, repeatLength);
}
