using System.Buffers.Text;
using Blend.Sam;

namespace Blend.Writing;

/// <summary>The fields of a SAM record that Blend itself has formatted, and that are therefore taken on trust.</summary>
internal readonly ref struct SamLine
{
    public SamLine(ReadOnlySpan<byte> line)
    {
        Name = SamText.Cut(ref line);
        Bits = (SamBits)CutNumber(ref line);
        Target = SamText.Cut(ref line);
        Position = CutNumber(ref line);
        MappingQuality = CutNumber(ref line);
        Cigar = OrNothing(SamText.Cut(ref line));
        MateTarget = SamText.Cut(ref line);
        MatePosition = CutNumber(ref line);
        TemplateLength = CutNumber(ref line);
        Bases = OrNothing(SamText.Cut(ref line));
        Qualities = OrNothing(SamText.Cut(ref line));
        Tags = line;
    }

    public ReadOnlySpan<byte> Name { get; }

    public SamBits Bits { get; }

    public ReadOnlySpan<byte> Target { get; }

    /// <summary>Counted from 1, or 0 for none.</summary>
    public int Position { get; }

    public int MappingQuality { get; }

    public ReadOnlySpan<byte> Cigar { get; }

    public ReadOnlySpan<byte> MateTarget { get; }

    public int MatePosition { get; }

    public int TemplateLength { get; }

    public ReadOnlySpan<byte> Bases { get; }

    public ReadOnlySpan<byte> Qualities { get; }

    /// <summary>All tags, apart by tabs.</summary>
    public ReadOnlySpan<byte> Tags { get; }

    /// <summary>The number of bases that are hard-clipped before SEQ, also where the CIGAR has moved to the CG tag.</summary>
    public int LeadingHardClip
    {
        get
        {
            ReadOnlySpan<byte> opening = "\tCG:B:I,"u8;
            if (Tags.IndexOf(opening) is >= 0 and int at && Utf8Parser.TryParse(Tags[(at + opening.Length)..], out uint operation, out _))
                return (operation & 15) == BamRecord.HardClip ? (int)(operation >> 4) : 0;
            return Utf8Parser.TryParse(Cigar, out int length, out int digits) && Cigar[digits] == 'H' ? length : 0;
        }
    }

    private static ReadOnlySpan<byte> OrNothing(ReadOnlySpan<byte> field) => field is [(byte)'*'] ? [] : field;

    private static int CutNumber(scoped ref ReadOnlySpan<byte> line) =>
        SamText.TryParse(SamText.Cut(ref line), out long number) ? (int)number : throw new FormatException("A SAM field is not a number.");
}
