using System.Runtime.InteropServices;
using Blend.Hits;
using Blend.Platform;
using Blend.Sam;
using Blend.Sequences;

namespace Blend.Writing;

/// <summary>Spells out a hit's alignment: its CIGAR, and the cs and MD tags. One instance serves one thread.</summary>
internal sealed class AlignmentText(PackedSequences? targets, OutputOptions options)
{
    private Scratch<byte> _query, _reversed, _target;
    private Scratch<uint> _operations;
    private int _queryLength, _targetLength;

    private static ReadOnlySpan<byte> LowerLetters => "acgtn"u8;

    private bool ShowsUncertainty => options.Differences is DifferenceForm.WithUncertainty or DifferenceForm.LongWithUncertainty;

    /// <summary>Fetches the bases under a hit, if the options need them. Call this before the other methods.</summary>
    public void Load(Hit hit, ReadOnlySpan<byte> queryLetters)
    {
        if (!options.ExplicitMatches && !options.MismatchString && options.Differences == DifferenceForm.None)
            return;
        (_queryLength, _targetLength) = (hit.QuerySpan, hit.TargetEnd - hit.TargetStart);
        targets!.Read(hit.Target, hit.TargetStart, _target.Take(_targetLength));
        Span<byte> codes = (hit.IsReverse ? ref _reversed : ref _query).Take(_queryLength);
        Bases.Encode(queryLetters[hit.QueryStart..hit.QueryEnd], codes);
        if (hit.IsReverse)
            Bases.ReverseComplement(codes, _query.Take(_queryLength));
    }

    /// <summary>The operations to print, packed as in BAM: the hit's, with M split into = and X on request.</summary>
    public ReadOnlySpan<uint> Operations(Hit hit)
    {
        const uint Equal = 7, Different = 8;
        if (!options.ExplicitMatches)
            return MemoryMarshal.Cast<CigarOp, uint>(hit.Cigar.Ops);
        Span<uint> operations = _operations.Take(hit.Cigar.Count + (2 * hit.EditDistance));
        int count = 0;
        foreach (ColumnRun run in ColumnRuns(hit))
        {
            uint kind = run.Kind != CigarKind.Match ? (uint)run.Kind : run.IsEqual ? Equal : Different;
            if (count > 0 && (operations[count - 1] & 15) == kind)
                operations[count - 1] += (uint)run.Length << 4;
            else
                operations[count++] = ((uint)run.Length << 4) | kind;
        }
        return operations[..count];
    }

    public static void WriteCigar(ReadOnlySpan<uint> operations, TextBuffer text)
    {
        foreach (uint operation in operations)
            text.Append((int)(operation >> 4)).Append(BamRecord.OperationLetters[(int)(operation & 15)]);
    }

    public void WriteDifferenceTags(Hit hit, TextBuffer text)
    {
        if (options.Differences != DifferenceForm.None)
            WriteCs(hit, text.Append(ShowsUncertainty ? "\tds:Z:"u8 : "\tcs:Z:"u8));
        if (options.MismatchString)
            WriteMd(hit, text.Append("\tMD:Z:"u8));
    }

    private void WriteCs(Hit hit, TextBuffer text)
    {
        foreach (ColumnRun run in ColumnRuns(hit))
        {
            if (run.IsEqual && options.Differences is not (DifferenceForm.Long or DifferenceForm.LongWithUncertainty))
                text.Append(':').Append(run.Length);
            else if (run.IsEqual)
                Spell(run.Target, Bases.Letters, text.Append('='));
            else if (run.Kind == CigarKind.Match)
                text.Append('*').Append(LowerLetters[run.Target[0]]).Append(LowerLetters[run.Query[0]]);
            else if (run.Kind == CigarKind.Insertion)
                WriteGap(run.Query, _query.Keep(_queryLength), text.Append('+'));
            else if (run.Kind == CigarKind.Deletion)
                WriteGap(run.Target, _target.Keep(_targetLength), text.Append('-'));
            else
                WriteIntron(run.Target, text.Append('~'));
        }
    }

    private static void WriteIntron(ReadOnlySpan<byte> intron, TextBuffer text)
    {
        Spell(intron[..2], LowerLetters, text).Append(intron.Length);
        Spell(intron[^2..], LowerLetters, text);
    }

    private void WriteGap(ReadOnlySpan<byte> gap, ReadOnlySpan<byte> sequence, TextBuffer text)
    {
        // The gap can slide right by the bases at its start that recur after it, and left by those at its end that recur before it.
        int head = 0, tail = 0;
        if (ShowsUncertainty && sequence.Overlaps(gap, out int start))
        {
            head = gap.CommonPrefixLength(sequence[(start + gap.Length)..]);
            while (tail < Math.Min(gap.Length, start) && gap[^(tail + 1)] == sequence[start - tail - 1])
                tail++;
        }
        if (head + tail >= gap.Length)
            (head, tail) = (gap.Length, 0);
        if (head > 0)
            Spell(gap[..head], LowerLetters, text.Append('[')).Append(']');
        Spell(gap[head..^tail], LowerLetters, text);
        if (tail > 0)
            Spell(gap[^tail..], LowerLetters, text.Append('[')).Append(']');
    }

    private void WriteMd(Hit hit, TextBuffer text)
    {
        int equal = 0;
        foreach (ColumnRun run in ColumnRuns(hit))
        {
            if (run.IsEqual)
            {
                equal += run.Length;
            }
            else if (run.Kind is CigarKind.Match or CigarKind.Deletion)
            {
                text.Append(equal);
                Spell(run.Target, Bases.Letters, run.Kind == CigarKind.Deletion ? text.Append('^') : text);
                equal = 0;
            }
        }
        text.Append(equal);
    }

    private static TextBuffer Spell(ReadOnlySpan<byte> codes, ReadOnlySpan<byte> alphabet, TextBuffer text)
    {
        Span<byte> letters = text.Extend(codes.Length);
        for (int i = 0; i < codes.Length; i++)
            letters[i] = alphabet[codes[i]];
        return text;
    }

    private ColumnRunWalker ColumnRuns(Hit hit) => new(hit.Cigar.Ops, _query.Keep(_queryLength), _target.Keep(_targetLength));
}
