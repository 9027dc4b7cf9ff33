using System.Buffers.Text;
using System.Runtime.InteropServices;
using System.Text;
using Blend.Files;
using Blend.Platform;
using Blend.Reading;
using Blend.Sam;

namespace Blend.Diff;

/// <summary>Reads the records of any mapper's SAM, BAM or PAF, plain or compressed, from a file or a pipe.</summary>
internal sealed class AlignmentReader(string path, TargetTable targets, int side = 0, int threads = 1) : IDisposable
{
    private const int SamColumns = 11, PafColumns = 12;

    private readonly TextCursor _text = new(
        new InputText(new(CramInput.Open(path, threads), InputFiles.DisplayName(path)), threads, "SAM, BAM or PAF") { MayBeSam = true });
    private readonly TextBuffer _line = new(), _name = new();
    private readonly List<int> _declared = [];
    private readonly List<Range> _columns = [];
    private BamParser? _bam;
    private long _number;

    public string DisplayName { get; } = InputFiles.DisplayName(path);

    /// <summary>Whether the records so far are SAM or BAM, which unlike PAF name unmapped reads too.</summary>
    public bool IsSam { get; private set; }

    public bool HasHeader => _declared.Count > 0;

    /// <summary>The query of the last record.</summary>
    public ReadOnlySpan<byte> Name => _name.Written;

    private ReadOnlySpan<byte> this[int column] => _line.Written[_columns[column]].Trim((byte)' ');

    /// <summary>The next record, or null at the end. The first call reads the header too.</summary>
    public AlignmentRecord? Next()
    {
        if (_text.Offset == 0 && _text.Ahead.StartsWith(BamHeader.Magic))
            _bam = new(_text, new InputReport(_text, DisplayName), Declare);
        AlignmentRecord? record = _bam is null ? NextLine() : _bam.NextRecord() is { IsEmpty: false } bytes ? FromBam(new(bytes)) : null;
        return record is null || Math.Max(record.Start + record.TargetSpan, record.QueryStart + record.QuerySpan) <= int.MaxValue
            ? record
            : throw Fault($"the alignment ends beyond position {int.MaxValue}");
    }

    public void Dispose() => _text.Dispose();

    private AlignmentRecord FromBam(BamRecord bam)
    {
        Begin(bam.Name, isSam: true, _number + 1);
        if (bam.IsMapped && ((uint)bam.Target >= _declared.Count || bam.Start < 0))
            throw Fault("it is mapped, but to no place on the header's targets");
        var record = new AlignmentRecord(bam.Bits, bam.IsMapped ? _declared[bam.Target] : -1, bam.Start, bam.MappingQuality);
        ReadOnlySpan<byte> cigar = bam.Cigar, tags = bam.Tags;
        for (int length; !tags.IsEmpty; tags = tags[length..])
        {
            if ((length = BamTags.Measure(tags)) == 0)
                throw Fault("the BAM record is corrupt: a tag is malformed");
            if (tags.StartsWith("CGBI"u8))
                cigar = tags[BamTags.ArrayPrefixLength..length];
            else if (BamTags.TextType(tags[2]) == 'i')
                record.TakeTag(tags, BamNumbers.ReadInteger(tags[2], tags[BamTags.PrefixLength..]));
        }
        foreach (uint operation in MemoryMarshal.Cast<byte, uint>(cigar))
        {
            if (!record.TryApply("MIDNSHP=X???????"[(int)(operation & 15)], operation >> 4))
                throw Fault("the BAM record is corrupt: its CIGAR has an unknown operation");
        }
        return record;
    }

    private AlignmentRecord? NextLine()
    {
        while (_text.Peek() != TextCursor.End)
        {
            Begin([], IsSam, _number + 1);
            _text.Skip(_text.Ahead.StartsWith(Encoding.UTF8.Preamble) ? Encoding.UTF8.Preamble.Length : 0);
            if (!_text.TryReadColumns(_line, _columns, InputLimits.BamRecord))
                throw Fault($"it is over the limit of {InputLimits.BamRecord >> 30} GB");

            // The fifth column is PAF's strand and SAM's MAPQ, which tells them apart even without a header.
            if (_columns.Count >= PafColumns && this[4] is [(byte)'+' or (byte)'-' or (byte)'*'])
                return FromPaf();
            if (this[0].SequenceEqual("@SQ"u8))
                Declare(Field("SN:"u8, 1), SamText.TryParse(Field("LN:"u8, 1), out long length) ? length : 0);
            else if (this[0] is not ([(byte)'@', _, _] or [(byte)'#', ..]) && _line.Written.ContainsAnyExcept(" \t"u8))
                return FromSam();
        }
        return null;
    }

    private AlignmentRecord FromSam()
    {
        if (_columns.Count < SamColumns || !SamText.TryParse(this[4], out _))
            throw Fault("this is neither SAM (11 columns between tabs, the fifth a MAPQ) nor PAF (12, the fifth a strand)");
        Begin(this[0], isSam: true, _number);
        var bits = (SamBits)Number(1, "FLAG", 0, ushort.MaxValue);
        if (this[10] is not [(byte)'*'] && this[10].Length != this[9].Length)
            throw Fault("the qualities are not as many as the bases; the file may be truncated");
        return (bits & SamBits.Unmapped) != 0
            ? new AlignmentRecord(bits, -1, 0, 0)
            : Finish(new(bits, Target(this[2], 0), Number(3, "POS", 1) - 1, Number(4, "MAPQ", 0, byte.MaxValue)), this[5], SamColumns);
    }

    private AlignmentRecord FromPaf()
    {
        Begin(this[0], isSam: false, _number);
        if (this[4][0] == '*')
            return new AlignmentRecord(SamBits.Unmapped, -1, 0, 0);
        bool isSecondary = Field("tp:A:"u8, PafColumns) is [(byte)'S' or (byte)'i'];
        SamBits bits = (this[4][0] == '-' ? SamBits.Reverse : 0) | (isSecondary ? SamBits.Secondary : 0);
        (long queryStart, long start, long length) = (Number(2, "query start"), Number(7, "target start"), Number(6, "target length"));
        (long, long) spans = (Number(3, "query end", queryStart) - queryStart, Number(8, "target end", start, length) - start);
        var record = new AlignmentRecord(bits, Target(this[5], length), start, Number(11, "MAPQ", 0, byte.MaxValue));
        if (Finish(record, Field("cg:Z:"u8, PafColumns), PafColumns).Gaps != 0 && (record.QuerySpan, record.TargetSpan) != spans)
            throw Fault("the CIGAR does not add up to the query's and the target's ranges");
        (record.Clips, (record.QuerySpan, record.TargetSpan)) = ((queryStart, queryStart), spans);
        return record;
    }

    private AlignmentRecord Finish(AlignmentRecord record, ReadOnlySpan<byte> cigar, int firstTag)
    {
        for (int column = firstTag; column < _columns.Count; column++)
        {
            if (this[column] is [_, _, (byte)':', (byte)'i', (byte)':', .. var text] && SamText.TryParse(text, out long value))
                record.TakeTag(this[column], value);
        }
        for (ReadOnlySpan<byte> rest = cigar is [(byte)'*'] ? [] : cigar; !rest.IsEmpty;)
        {
            if (!Utf8Parser.TryParse(rest, out uint length, out int digits) || rest[digits..] is not [byte letter, ..]
                || !record.TryApply((char)letter, length))
                throw Fault($"the CIGAR is malformed at '{InputReport.Show(rest)}'");
            rest = rest[(digits + 1)..];
        }
        return record;
    }

    private ReadOnlySpan<byte> Field(ReadOnlySpan<byte> prefix, int column)
    {
        while (column < _columns.Count && !this[column].StartsWith(prefix))
            column++;
        return column < _columns.Count ? this[column][prefix.Length..] : [];
    }

    private long Number(int column, string what, long least = 0, long most = int.MaxValue) =>
        SamText.TryParse(this[column], out long number) && number >= least && number <= most
            ? number
            : throw Fault($"the {what} is '{InputReport.Show(this[column])}', not a whole number from {least} to {most}");

    private int Target(ReadOnlySpan<byte> name, long length) => targets.Add(name, length, DisplayName, side);

    private void Declare(ReadOnlySpan<byte> name, long length) => _declared.Add(Target(name, length));

    private void Begin(ReadOnlySpan<byte> name, bool isSam, long number)
    {
        _name.Clear();
        _name.Append(name);
        (IsSam, _number) = (isSam, number);
    }

    private BlendException Fault(string cause) => new InputReport(_text, DisplayName)
        .Error($"{(_bam is null ? "line" : "record")} {_number}{(Name.IsEmpty ? "" : $" ({InputReport.Show(Name)})")}: {cause}");
}
