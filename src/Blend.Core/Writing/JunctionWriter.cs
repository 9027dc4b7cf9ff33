using Blend.Hits;
using Blend.Platform;
using Blend.Sequences;

namespace Blend.Writing;

/// <summary>Formats the introns of confident primary hits as BED6, named by read and scored by their splice sites.</summary>
internal sealed class JunctionWriter(SequenceCatalog catalog, PackedSequences targets) : IRecordWriter
{
    private const int LeastMappingQuality = 10;
    private const byte A = 0, C = 1, G = 2, T = 3;

    public void Write(in MappedRead read, TextBuffer text)
    {
        foreach (Hit hit in read.Hits)
        {
            if (hit.IsSecondary || hit.MappingQuality < LeastMappingQuality || hit.TranscriptStrand == 0)
                continue;
            bool isMinus = hit.TranscriptStrand == '-' != hit.IsReverse;
            int at = hit.TargetStart;
            foreach (CigarOp op in hit.Cigar.Ops)
            {
                if (op.Kind == CigarKind.Skip)
                {
                    text.Append(catalog.Name(hit.Target)).Append('\t').Append(at).Append('\t').Append(at + op.Length).Append('\t')
                        .Append(read.Record.Name).Append('\t').Append(Score(hit.Target, at, at + op.Length, isMinus))
                        .Append(isMinus ? "\t-\n"u8 : "\t+\n"u8);
                }
                at += op.TargetLength;
            }
        }
    }

    // GT-AG scores 6, GC-AG 5 and AT-AC 2.
    private int Score(int target, int start, int end, bool isMinus)
    {
        Span<byte> ends = stackalloc byte[4], sites = stackalloc byte[4];
        targets.Read(target, start, ends[..2]);
        targets.Read(target, end - 2, ends[2..]);
        if (isMinus)
            Bases.ReverseComplement(ends, sites);
        else
            ends.CopyTo(sites);
        return sites[..2] switch { [G, T] => 3, [G, C] => 2, [A, T] => 1, _ => 0 } + sites[2..] switch { [A, G] => 3, [A, C] => 1, _ => 0 };
    }
}
