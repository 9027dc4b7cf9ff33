using Blend.Hits;
using Blend.Platform;
using Blend.Sam;
using Blend.Sequences;

namespace Blend.Writing;

/// <summary>Formats hits as SAM. A query's first primary hit is its primary record, and its others are supplementary.</summary>
internal sealed class SamWriter(SequenceCatalog catalog, PackedSequences targets, OutputOptions options) : IRecordWriter
{
    private readonly AlignmentText _alignment = new(targets, options);
    private readonly QueryTags _queryTags = new(options);
    private readonly TextBuffer _mateTags = new();

    public void Write(in MappedRead read, TextBuffer text) => Write(read, read.Record.Name, [], text);

    public void Write(in MappedPair pair, TextBuffer text)
    {
        ReadOnlySpan<byte> name = MateNames.Shared(pair.First.Record.Name, pair.Second.Record.Name);
        Write(pair.First, name, options.MateTags ? TagsAbout(pair.Second) : [], text);
        Write(pair.Second, name, options.MateTags ? TagsAbout(pair.First) : [], text);
    }

    // MQ, MC, and the score by which samtools markdup chooses among duplicates: the sum of the mate's qualities of 15 or more.
    private ReadOnlySpan<byte> TagsAbout(in MappedRead mate)
    {
        const int LeastQuality = 15, MissingQuality = 255;
        _mateTags.Clear();
        if (mate.Primary is { } hit)
        {
            (int before, int after) = hit.Clips(mate.Record.Bases.Length);
            _alignment.Load(hit, mate.Record.Bases);
            WriteClip(before, false, _mateTags.Append("\tMQ:i:"u8).Append(hit.MappingQuality).Append("\tMC:Z:"u8));
            AlignmentText.WriteCigar(_alignment.Operations(hit), _mateTags);
            WriteClip(after, false, _mateTags);
        }
        ReadOnlySpan<byte> qualities = options.Qualities ? mate.Record.Qualities : [];
        long score = qualities.IsEmpty ? (long)MissingQuality * mate.Record.Bases.Length : 0;
        foreach (byte letter in qualities)
            score += letter - '!' >= LeastQuality ? letter - '!' : 0;
        return _mateTags.Append("\tms:i:"u8).Append(Math.Min(score, int.MaxValue)).Written;
    }

    private void Write(in MappedRead read, ReadOnlySpan<byte> name, ReadOnlySpan<byte> mateTags, TextBuffer text)
    {
        if (read.Hits.IsEmpty && options.SamUnmapped)
        {
            // Beside its mate, so that sorting by position keeps the two together.
            WriteOpening(read, SamBits.Unmapped, read.Mate?.Hit, text.Append(name));
            WriteMateFields(read, null, text.Append("\t0\t*"u8));
            WriteBases(read.Record, 0, read.Record.Bases.Length, false, text);
            WriteReadGroup(text);
            _queryTags.WriteSam(read.Record, true, text.AppendRepeatLength(read.RepeatLength).Append(mateTags));
            text.Append('\n');
        }
        foreach (Hit hit in read.Hits)
        {
            if (!hit.HasBetter || options.Secondaries)
                WriteHit(read, hit, hit == read.Hits[0] ? mateTags : [], text.Append(name));
        }
    }

    private void WriteHit(in MappedRead read, Hit hit, ReadOnlySpan<byte> mateTags, TextBuffer text)
    {
        SamBits role = hit.IsSecondary ? SamBits.Secondary : hit == read.Hits[0] ? SamBits.None : SamBits.Supplementary;
        WriteOpening(read, role | (hit.IsReverse ? SamBits.Reverse : SamBits.None), hit, text);
        text.Append('\t').Append(hit.MappingQuality).Append('\t');

        int length = read.Record.Bases.Length;
        bool isWhole = role == SamBits.None || options.SoftClipSupplementary;
        bool isHardClipped = !isWhole && (role == SamBits.Supplementary || options.SecondaryBases);
        (int from, int to) = isWhole ? (0, length) : isHardClipped ? (hit.QueryStart, hit.QueryEnd) : (0, 0);
        (int before, int after) = hit.Clips(length);
        _alignment.Load(hit, read.Record.Bases);
        ReadOnlySpan<uint> operations = _alignment.Operations(hit);
        bool movesToTag = options.LongCigarInTag && operations.Length + Math.Sign(before) + Math.Sign(after) > BamRecord.MostOperations;
        if (movesToTag)
        {
            // Readers look for the tag only if the clip is as long as SEQ, even where that is empty.
            text.Append(to - from).Append('S').Append(hit.TargetEnd - hit.TargetStart).Append('N');
        }
        else
        {
            WriteClip(before, isHardClipped, text);
            AlignmentText.WriteCigar(operations, text);
            WriteClip(after, isHardClipped, text);
        }

        WriteMateFields(read, hit, text);
        WriteBases(read.Record, from, to, hit.IsReverse, text);
        WriteReadGroup(text);
        HitTags.Write(hit, text, withPeakScore: mateTags.IsEmpty);
        if (!hit.IsSecondary)
            WriteOtherParts(read, hit, text);
        _alignment.WriteDifferenceTags(hit, text);
        if (movesToTag)
            WriteCigarTag(operations, before, after, isHardClipped ? BamRecord.HardClip : BamRecord.SoftClip, text);
        _queryTags.WriteSam(read.Record, isWhole, text.AppendRepeatLength(read.RepeatLength).Append(mateTags));
        text.Append('\n');
    }

    // FLAG, RNAME and POS.
    private void WriteOpening(in MappedRead read, SamBits bits, Hit? place, TextBuffer text)
    {
        if (read.Mate is { } mate)
        {
            bits |= SamBits.Paired | (mate.IsSecond ? SamBits.Second : SamBits.First)
                | (mate.Hit is null ? SamBits.MateUnmapped : mate.Hit.IsReverse ? SamBits.MateReverse : SamBits.None)
                | (mate.IsProper && !bits.HasFlag(SamBits.Secondary) ? SamBits.Proper : SamBits.None);
        }
        text.Append('\t').Append((int)bits).Append('\t');
        if (place is null)
            text.Append("*\t0"u8);
        else
            text.Append(catalog.Name(place.Target)).Append('\t').Append(place.TargetStart + 1);
    }

    // RNEXT, PNEXT and TLEN, between tabs.
    private void WriteMateFields(in MappedRead read, Hit? hit, TextBuffer text)
    {
        if (read.Mate is not { } mate || (mate.Hit ?? read.Primary) is not { } matePlace)
        {
            text.Append("\t*\t0\t0\t"u8);
            return;
        }
        bool sharesTarget = hit is null || hit.Target == matePlace.Target;
        int length = hit is not null && mate.Hit is not null && sharesTarget
            ? TemplateLength.Of(hit, mate.Hit, mate.IsProper, catalog) : 0;
        text.Append('\t').Append(sharesTarget ? "="u8 : catalog.Name(matePlace.Target)).Append('\t').Append(matePlace.TargetStart + 1)
            .Append(length < 0 ? "\t-"u8 : "\t"u8).Append(Math.Abs(length)).Append('\t');
    }

    private static void WriteClip(int length, bool isHard, TextBuffer text)
    {
        if (length > 0)
            text.Append(length).Append(isHard ? 'H' : 'S');
    }

    private void WriteBases(in SequenceRecord record, int from, int to, bool isReverse, TextBuffer text)
    {
        if (from == to)
            text.Append('*');
        else if (isReverse)
            Bases.ReverseComplementLetters(record.Bases[from..to], text.Extend(to - from));
        else
            text.Append(record.Bases[from..to]);

        text.Append('\t');
        if (from == to || record.Qualities.IsEmpty || !options.Qualities)
        {
            text.Append('*');
            return;
        }
        Span<byte> qualities = text.Extend(to - from);
        record.Qualities[from..to].CopyTo(qualities);
        if (isReverse)
            qualities.Reverse();
    }

    // It comes first among the tags, as in minimap2.
    private void WriteReadGroup(TextBuffer text)
    {
        if (options.ReadGroup is { } group)
            text.Append("\tRG:Z:"u8).Append(group.Id);
    }

    // The SA tag. Callers take its first entry for the primary record. Each CIGAR is abridged to clips, matches and net gap.
    private void WriteOtherParts(in MappedRead read, Hit hit, TextBuffer text)
    {
        ReadOnlySpan<byte> opening = "\tSA:Z:"u8;
        foreach (Hit part in read.Hits)
        {
            if (part == hit || part.IsSecondary)
                continue;
            text.Append(opening).Append(catalog.Name(part.Target)).Append(',').Append(part.TargetStart + 1)
                .Append(part.IsReverse ? ",-,"u8 : ",+,"u8);
            opening = [];
            (int before, int after) = part.Clips(read.Record.Bases.Length);
            int targetSpan = part.TargetEnd - part.TargetStart;
            WriteClip(before, false, text);
            text.Append(Math.Min(part.QuerySpan, targetSpan)).Append('M');
            if (part.QuerySpan != targetSpan)
                text.Append(Math.Abs(part.QuerySpan - targetSpan)).Append(part.QuerySpan > targetSpan ? 'I' : 'D');
            WriteClip(after, false, text);
            text.Append(',').Append(part.MappingQuality).Append(',').Append(part.EditDistance).Append(';');
        }
    }

    private static void WriteCigarTag(ReadOnlySpan<uint> operations, int before, int after, uint clip, TextBuffer text)
    {
        WriteBinaryClip(before, clip, text.Append("\tCG:B:I"u8));
        foreach (uint operation in operations)
            text.Append(',').Append(operation);
        WriteBinaryClip(after, clip, text);
    }

    // The clip of a large chromosome can outgrow one operation.
    private static void WriteBinaryClip(int length, uint clip, TextBuffer text)
    {
        for (; length > 0; length -= BamRecord.LongestOperation)
            text.Append(',').Append(((uint)Math.Min(length, BamRecord.LongestOperation) << 4) | clip);
    }
}
