using Blend.Sequences;

namespace Blend.Sketches.Ends;

/// <summary>Writes contigs and their links as GFA 1.</summary>
internal static class GfaWriter
{
    /// <summary>A pair of tips gets one line, for the gap that most reads agree on. Returns the number of those lines.</summary>
    public static int Write(SequenceCatalog contigs, IEnumerable<ContigLink> links, LineOutput output)
    {
        output.Text.Append("H\tVN:Z:1.0"u8);
        output.EndLine();
        for (int contig = 0; contig < contigs.Count; contig++)
        {
            output.Text.Append("S\t"u8).Append(contigs.Name(contig)).Append("\t*\tLN:i:"u8).Append(contigs.Length(contig));
            output.EndLine();
        }

        int written = 0;
        foreach (ContigLink link in links.GroupBy(link => (link.From, link.To)).Select(pair => pair.MaxBy(link => link.Reads)!))
        {
            output.Text.Append("L\t"u8).Append(contigs.Name(link.From.Contig)).Append(link.From.IsStart ? "\t-\t"u8 : "\t+\t"u8)
                .Append(contigs.Name(link.To.Contig)).Append(link.To.IsStart ? "\t+"u8 : "\t-"u8)
                .Append("\t*\tRC:i:"u8).Append(link.Reads).Append("\tgp:i:"u8).Append(link.Gap);
            output.EndLine();
            written++;
        }
        return written;
    }
}
