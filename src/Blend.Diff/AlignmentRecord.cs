using System.Numerics;
using Blend.Sam;

namespace Blend.Diff;

/// <summary>What SAM, BAM and PAF all say of a record. Positions count from 0, on the query as it was sequenced.</summary>
internal sealed record AlignmentRecord(SamBits Bits, int Target, long Start, long MappingQuality)
{
    public const int ShortestLongIndel = 50;

    private long _equalColumns, _editTag = -1;

    public long TargetSpan { get; set; }
    public long QuerySpan { get; set; }
    public (long Before, long After) Clips { get; set; }
    public long QueryStart => Bits.HasFlag(SamBits.Reverse) ? Clips.After : Clips.Before;
    public long Columns { get; private set; }
    public long Score { get; private set; }
    public List<(PartKind Kind, long Start, long Length)> LongIndels { get; } = [];

    /// <summary>The NM tag, or else what a CIGAR with = and X tells.</summary>
    public long? EditDistance => _editTag >= 0 ? _editTag : _equalColumns > 0 ? Columns - _equalColumns : null;

    /// <summary>A hash of where the gaps lie, which is all that a CIGAR adds to the coordinates; 0 without a CIGAR.</summary>
    public uint Gaps { get; private set; }

    public void TakeTag(ReadOnlySpan<byte> tag, long value) =>
        (_editTag, Score) = (tag.StartsWith("NM"u8) ? value : _editTag, tag.StartsWith("AS"u8) ? value : Score);

    /// <summary>Takes the next CIGAR operation. False if there is none of that letter.</summary>
    public bool TryApply(char letter, long length)
    {
        if (letter is 'S' or 'H')
            Clips = Columns == 0 ? (Clips.Before + length, 0) : (Clips.Before, Clips.After + length);
        if (letter is not ('M' or '=' or 'X' or 'I' or 'D' or 'N'))
            return letter is 'S' or 'H' or 'P';
        if (letter is 'I' or 'D' && length >= ShortestLongIndel)
            LongIndels.Add((letter == 'I' ? PartKind.Insertion : PartKind.Deletion, Start + TargetSpan, length));
        bool isGap = letter is 'I' or 'D' or 'N';
        Gaps = Math.Max(1, isGap ? BitOperations.Crc32C(Gaps, (ulong)((TargetSpan << 32) ^ (length << 8) ^ letter)) : Gaps);
        QuerySpan += letter is 'D' or 'N' ? 0 : length;
        TargetSpan += letter is 'I' ? 0 : length;
        Columns += letter is 'N' ? 0 : length;
        _equalColumns += letter is '=' ? length : 0;
        return true;
    }
}
