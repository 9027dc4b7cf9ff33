using System.Buffers.Binary;
using Blend.Sam;
using Blend.Sequences;

namespace Blend.Reading;

/// <summary>
/// Finds where a file can be cut, in bytes taken from its middle: between two neighbours that look like whole records and are not mates.
/// Each method returns the start of the second, or -1. A wrong cut would leave the part before it with half a record, which its reader
/// refuses.
/// </summary>
internal static class RecordBorders
{
    // Returns the length of the record that the bytes start with, or 0. The name is empty if a cut must not touch the record.
    private delegate int Measure(ReadOnlySpan<byte> bytes, out ReadOnlySpan<byte> name);

    public delegate int Search(ReadOnlySpan<byte> bytes);

    /// <summary>The search for a text that starts so, or null if it is neither FASTA nor FASTQ.</summary>
    public static Search? ForText(ReadOnlySpan<byte> start) =>
        start switch { [(byte)'>', ..] => InFasta, [(byte)'@', ..] => InFastq, _ => null };

    public static int InFasta(ReadOnlySpan<byte> text) => Find(text, "\n>"u8, MeasureFasta);

    /// <summary>Only records of four lines are recognised.</summary>
    public static int InFastq(ReadOnlySpan<byte> text) => Find(text, "\n@"u8, MeasureFastq);

    public static int InBam(ReadOnlySpan<byte> bytes) => Find(bytes, [], MeasureBam);

    /// <summary>The start of the first record, in bytes from the start of a BAM file; or -1 if they end before.</summary>
    public static int AfterBamHeader(ReadOnlySpan<byte> bytes)
    {
        long at = BamHeader.Magic.Length + sizeof(int) + CountAt(bytes, BamHeader.Magic.Length), targets = CountAt(bytes, at);
        for (at += sizeof(int); targets > 0 && at < bytes.Length; targets--)
            at += (2 * sizeof(int)) + CountAt(bytes, at);
        return at < bytes.Length ? (int)at : -1;
    }

    private static long CountAt(ReadOnlySpan<byte> bytes, long at) =>
        at + sizeof(uint) <= bytes.Length ? BinaryPrimitives.ReadUInt32LittleEndian(bytes[(int)at..]) : 0;

    // The opening is what a record's first byte and the one before it must be.
    private static int Find(ReadOnlySpan<byte> bytes, ReadOnlySpan<byte> opening, Measure measure)
    {
        for (int at = 0; at < bytes.Length && bytes[at..].IndexOf(opening) is >= 0 and int skipped;)
        {
            at += skipped + 1;
            ReadOnlySpan<byte> before = [];
            for (int length; (length = measure(bytes[at..], out ReadOnlySpan<byte> name)) > 0; at += length, before = name)
            {
                if (!before.IsEmpty && !name.IsEmpty && !MateNames.Agree(before, name))
                    return at;
            }
        }
        return -1;
    }

    private static int MeasureFasta(ReadOnlySpan<byte> text, out ReadOnlySpan<byte> name)
    {
        ReadOnlySpan<byte> rest = text;
        name = NameIn(CutLine(ref rest), '>');
        return name.IsEmpty || rest.IsEmpty || !SequenceLetters.IsLetter(rest[0]) ? 0 : text.IndexOf("\n>"u8) + 1;
    }

    // A line of qualities may start with '@' too, but no bases follow it.
    private static int MeasureFastq(ReadOnlySpan<byte> text, out ReadOnlySpan<byte> name)
    {
        ReadOnlySpan<byte> rest = text;
        name = NameIn(CutLine(ref rest), '@');
        return !name.IsEmpty && CutLine(ref rest) is [byte first, ..] bases && SequenceLetters.IsLetter(first)
            && CutLine(ref rest) is [(byte)'+', ..] && CutLine(ref rest).Length == bases.Length && rest is [(byte)'@', ..]
                ? text.Length - rest.Length
                : 0;
    }

    private static int MeasureBam(ReadOnlySpan<byte> bytes, out ReadOnlySpan<byte> name)
    {
        name = [];
        if (CountAt(bytes, 0) is var length && (length < BamRecord.FixedLength || length > bytes.Length - sizeof(int)))
            return 0;
        var record = BamRecord.At(bytes, 0);
        if (!record.IsSound || record.Target < -1 || record.Start < -1 || record.Name.ContainsAnyExcept(SamText.NameBytes))
            return 0;
        ReadOnlySpan<byte> tags = record.Tags;
        while (BamTags.Measure(tags) is > 0 and int tagLength)
            tags = tags[tagLength..];
        // Other records may lie between two mates.
        name = record.IsPrimary ? record.Name : [];
        return tags.IsEmpty ? record.StoredLength : 0;
    }

    private static ReadOnlySpan<byte> CutLine(scoped ref ReadOnlySpan<byte> text) => SamText.Cut(ref text, '\n').TrimEnd((byte)'\r');

    private static ReadOnlySpan<byte> NameIn(ReadOnlySpan<byte> header, char mark) => header.IsEmpty || header[0] != mark ? []
        : header[1..(header.IndexOfAny(RecordParser.Blanks) is >= 0 and int end ? end : header.Length)];
}
