using System.Buffers.Binary;
using System.Buffers.Text;
using System.Numerics;
using System.Runtime.Intrinsics;
using Blend.Platform;
using Blend.Reading;
using Blend.Sam;
using Blend.Sequences;

namespace Blend.Writing;

/// <summary>
/// Turns Blend's SAM records into BAM's. Going through the text costs little beside compression, and means that the two
/// formats cannot disagree. One instance serves one thread.
/// </summary>
/// <param name="catalog">The targets.</param>
/// <param name="numbers">What the BAM header numbers each of them.</param>
internal sealed class BamEncoder(SequenceCatalog catalog, int[] numbers)
{
    /// <summary>The longest query name, in SAM too.</summary>
    public const int LongestName = 254;

    private const int MostOperations = BamRecord.MostOperations, LongestOperation = BamRecord.LongestOperation;
    private const byte AnyBase = 15;

    private static readonly byte[] BaseCodes =
        [.. Enumerable.Range(0, 256)
            .Select(letter => BamRecord.BaseLetters.IndexOf((byte)letter) is >= 0 and int code ? (byte)code : AnyBase)];

    private readonly TextBuffer _cigar = new();

    /// <summary>Appends a record for each line.</summary>
    public void Encode(ReadOnlySpan<byte> lines, TextBuffer bytes)
    {
        while (!lines.IsEmpty)
            Encode(new SamLine(SamText.Cut(ref lines, '\n')), bytes);
    }

    private static void PackBases(ReadOnlySpan<byte> letters, Span<byte> packed)
    {
        ReadOnlySpan<byte> codes = BaseCodes;
        // The letters are upper case, so they lie in two rows of sixteen.
        Vector128<byte> firstRow = Vector128.Create(codes['@'..]), secondRow = Vector128.Create(codes['P'..]);
        int i = 0;
        for (; i + 32 <= letters.Length; i += 32)
        {
            var text = Vector256.Create(letters[i..]);
            Vector256<byte> columns = text & Vector256.Create((byte)15);
            Vector256<ushort> pairs = Vector256.ConditionalSelect(
                Vector256.LessThan(text.AsSByte(), Vector256.Create((sbyte)'P')).AsByte(),
                Simd.LookUp(firstRow, columns), Simd.LookUp(secondRow, columns)).AsUInt16();
            pairs = (pairs << 4) | (pairs >> 8);
            Vector128.Narrow(pairs.GetLower(), pairs.GetUpper()).CopyTo(packed[(i / 2)..]);
        }
        for (; i + 1 < letters.Length; i += 2)
            packed[i / 2] = (byte)((codes[letters[i]] << 4) | codes[letters[i + 1]]);
        if (i < letters.Length)
            packed[^1] = (byte)(codes[letters[^1]] << 4);
    }

    private static void PackQualities(ReadOnlySpan<byte> text, Span<byte> values)
    {
        int i = 0;
        for (; i + Vector<byte>.Count <= text.Length; i += Vector<byte>.Count)
            (new Vector<byte>(text[i..]) - new Vector<byte>((byte)'!')).CopyTo(values[i..]);
        for (; i < text.Length; i++)
            values[i] = (byte)(text[i] - '!');
        values[i..].Fill(BamRecord.NoQuality);
    }

    private static BlendException Unfit(in SamLine line, string cause) =>
        new($"cannot write {InputReport.Show(line.Name)} as BAM: {cause}");

    private void Encode(in SamLine line, TextBuffer bytes)
    {
        if (line.Name.Length > LongestName)
            throw Unfit(line, $"a name may have at most {LongestName} characters");
        int targetSpan = ParseCigar(line.Cigar), length = line.Bases.Length, operations = _cigar.Length / sizeof(uint);
        bool movesToTag = operations > MostOperations;
        // -L may have moved the CIGAR already.
        bool hasStandIn = movesToTag || (line.Cigar is [.., (byte)'N'] && line.Tags.IndexOf("CG:B:I,"u8) >= 0);
        if (hasStandIn && Math.Max(length, targetSpan) > LongestOperation)
            throw Unfit(line, $"over {MostOperations} CIGAR operations may span at most {LongestOperation} bases; write SAM");

        int recordStart = bytes.Length, start = line.Position - 1, target = Number(line.Target);
        bytes.AppendBinary(0).AppendBinary(target).AppendBinary(start).Append((byte)(line.Name.Length + 1))
            .Append((byte)line.MappingQuality)
            .AppendBinary(BamBins.Usual.Of(start, start + Math.Max(targetSpan, 1)), sizeof(ushort))
            .AppendBinary(hasStandIn ? 2 : operations, sizeof(ushort)).AppendBinary((int)line.Bits, sizeof(ushort)).AppendBinary(length)
            .AppendBinary(line.MateTarget is [(byte)'='] ? target : Number(line.MateTarget)).AppendBinary(line.MatePosition - 1)
            .AppendBinary(line.TemplateLength).Append(line.Name).Append((byte)0);
        if (hasStandIn)
            bytes.AppendBinary(((uint)length << 4) | BamRecord.SoftClip).AppendBinary(((uint)targetSpan << 4) | BamRecord.Skip);
        else
            bytes.Append(_cigar.Written);
        PackBases(line.Bases, bytes.Extend((length + 1) / 2));
        PackQualities(line.Qualities, bytes.Extend(length));
        for (ReadOnlySpan<byte> tags = line.Tags; !tags.IsEmpty;)
            BamTags.Encode(SamText.Cut(ref tags), bytes);
        if (movesToTag)
            bytes.Append("CGBI"u8).AppendBinary(operations).Append(_cigar.Written);
        BinaryPrimitives.WriteInt32LittleEndian(bytes.From(recordStart), bytes.Length - recordStart - sizeof(int));
    }

    /// <summary>Encodes the operations, and returns the number of target bases that they span.</summary>
    private int ParseCigar(ReadOnlySpan<byte> text)
    {
        _cigar.Clear();
        for (; Utf8Parser.TryParse(text, out int length, out int digits); text = text[(digits + 1)..])
        {
            uint code = (uint)BamRecord.OperationLetters.IndexOf(text[digits]);
            // The clip of a large chromosome can outgrow 28 bits.
            for (; length > 0; length -= LongestOperation)
                _cigar.AppendBinary(((uint)Math.Min(length, LongestOperation) << 4) | code);
        }
        return BamRecord.SpanOf(_cigar.Written);
    }

    private int Number(ReadOnlySpan<byte> target) => target is [(byte)'*'] ? -1 : numbers[catalog.Find(target)];
}
