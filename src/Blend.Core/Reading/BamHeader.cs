using System.Buffers.Binary;
using Blend.Platform;
using Blend.Sam;

namespace Blend.Reading;

/// <summary>The start of a BAM file that is read. Only what concerns the reads is kept.</summary>
internal sealed class BamHeader
{
    private readonly TextBuffer _bytes = new();
    private readonly TextCursor _input;
    private readonly InputReport _report;

    /// <summary>Reads the header, and leaves <paramref name="input"/> at the first record.</summary>
    /// <param name="takeTarget">Hears of each target's name and length.</param>
    public BamHeader(TextCursor input, InputReport report, Action<ReadOnlySpan<byte>, long>? takeTarget)
    {
        (_input, _report) = (input, report);
        Read(Magic.Length, null);
        ReadText(ReadCount());
        for (int references = ReadCount(); references > 0; references--)
        {
            int nameSize = ReadCount();
            _bytes.Clear();
            Read(nameSize is > 0 and <= InputLimits.Name + 1 ? nameSize + sizeof(int) : throw Corrupt(), _bytes);
            takeTarget?.Invoke(_bytes.Written[..(nameSize - 1)], BinaryPrimitives.ReadUInt32LittleEndian(_bytes.Written[nameSize..]));
        }
    }

    public static ReadOnlySpan<byte> Magic => "BAM\x01"u8;

    public ReadOrigin Origin { get; } = new();

    public bool IsSortedByPosition { get; private set; }

    // Line by line, because the @SQ lines of a metagenome take gigabytes.
    private void ReadText(int length)
    {
        long keptBytes = 0;
        while (length > 0)
        {
            _bytes.Clear();
            for (int lineEnd = -1; lineEnd < 0 && length > 0;)
            {
                ReadOnlySpan<byte> ahead = _input.Ahead;
                lineEnd = ahead[..Math.Min(ahead.Length, length)].IndexOf((byte)'\n');
                int count = lineEnd >= 0 ? lineEnd + 1 : Math.Clamp(ahead.Length, 1, length);
                if (keptBytes + _bytes.Length + count > InputLimits.Line)
                    throw _report.Error($"a line of the BAM header, or all that are kept, exceed the limit of {InputLimits.Line >> 20} MB");
                Read(count, _bytes);
                length -= count;
            }

            ReadOnlySpan<byte> line = _bytes.Written.TrimEnd("\r\n\0"u8);
            IsSortedByPosition |= line.StartsWith("@HD\t"u8) && line.IndexOf("\tSO:coordinate"u8) >= 0;
            if (ReadGroup.Salvage(line) is { } group)
                Origin.Groups.Add(group);
            else if (HeaderLine.Salvage(line, "@PG") is { } program)
                Origin.Programs.Add(program);
            else if (HeaderLine.SalvageComment(line) is { } comment)
                Origin.Comments.Add(comment);
            else
                continue;
            keptBytes += line.Length;
        }
    }

    private int ReadCount()
    {
        _bytes.Clear();
        Read(sizeof(int), _bytes);
        return BinaryPrimitives.ReadInt32LittleEndian(_bytes.Written) is >= 0 and int count ? count : throw Corrupt();
    }

    private void Read(int count, TextBuffer? into)
    {
        if (!_input.TryRead(count, into))
            throw _report.Error("the BAM header is truncated");
    }

    private BlendException Corrupt() => _report.Error("the BAM header is corrupt");
}
