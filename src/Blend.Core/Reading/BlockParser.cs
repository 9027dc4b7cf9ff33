using Blend.Files;
using Blend.Sequences;

namespace Blend.Reading;

/// <summary>
/// Parses a block from the middle of a text, before it is known where records start there. It guesses that the last line of the block
/// before that looks like a header is one, and parses from there up to the last such line of its own block. A line of qualities can
/// look so too, but seldom starts a sound record; an earlier line is then tried. Nothing rests on the guess, since
/// <see cref="ParallelParser"/> uses only the records at whose headers it arrives. One instance serves one thread.
/// </summary>
internal sealed class BlockParser : IChunkSource
{
    // In a wrapped FASTQ record of 20 kb, about five lines of qualities start with '@'.
    private const int MostTries = 16;

    private readonly byte[] _opening;
    private readonly InputReport _report;
    private readonly TextCursor _text;
    private readonly RecordParser _parser;
    private readonly Queue<ArraySegment<byte>> _pieces = new();
    private bool _hasRunOut;

    /// <summary>Only records of one kind are parsed: FASTQ if <paramref name="isFastq"/>, or else FASTA.</summary>
    public BlockParser(bool isFastq, ParseOptions options, InputReport report)
    {
        _opening = [(byte)'\n', (byte)(isFastq ? '@' : '>')];
        (_report, _text) = (report.Silent(), new TextCursor(this));
        _parser = new RecordParser(_text, _report, options);
    }

    private byte Mark => _opening[1];

    public void Parse(TextBlock? before, TextBlock block)
    {
        int guess = before is null ? -1 : LastHeader(before.Bytes), last = LastHeader(block.Bytes);
        if (Mark == '>' && (guess < 0 || last < 0))
            TakeLetters(block);
        if (last < 0)
            return;
        block.Tail = block.Offset + last;
        for (int tries = 0; guess >= 0 && tries < MostTries; tries++, guess = LastHeader(before.Bytes[..guess]))
        {
            if (TryParse(block, before!.Offset + guess, before.Bytes[guess..], block.Bytes))
                return;
        }
        // The record that reaches into this block started too far back.
        for (int tries = 0, at = -1; at < last && tries < MostTries; tries++)
        {
            at = NextHeader(block.Bytes, at);
            if (TryParse(block, block.Offset + at, block.Bytes[at..]))
                return;
        }
    }

    ArraySegment<byte> IChunkSource.NextChunk()
    {
        _hasRunOut |= _pieces.Count == 0;
        return _hasRunOut ? ArraySegment<byte>.Empty : _pieces.Dequeue();
    }

    void IDisposable.Dispose() => _pieces.Clear();

    private static void TakeLetters(TextBlock block)
    {
        ReadOnlySpan<byte> text = block.Bytes;
        SequenceBatch batch = block.Batch.Records;
        int start = PastLineBreaks(text, 0), end = start, count = 0;
        batch.BeginDraft([], []);
        for (int at = start; at < text.Length && SequenceLetters.IsLetter(text[at]); at = PastLineBreaks(text, end))
        {
            count += batch.AppendLetters(text[at..], out int consumed);
            end = at + consumed;
        }
        if (count == 0)
            return;
        batch.CommitDraft(0, 0, count, hasQualities: false);
        block.Starts.Add(TextBlock.None);
        block.Letters = (block.Offset + start, block.Offset + end);
    }

    private static int PastLineBreaks(ReadOnlySpan<byte> text, int at) => text.Length - text[at..].TrimStart("\r\n"u8).Length;

    // A block's first byte may follow a line break.
    private int LastHeader(ReadOnlySpan<byte> text) =>
        text.LastIndexOf(_opening) is >= 0 and int lineEnd ? lineEnd + 1 : text.StartsWith(Mark) ? 0 : -1;

    private int NextHeader(ReadOnlySpan<byte> text, int after) =>
        after < 0 && text[0] == Mark ? 0 : after + 2 + text[(after + 1)..].IndexOf(_opening);

    /// <summary>Stops before a record that needs an error or a warning, or more text. False if the very first one is not sound.</summary>
    private bool TryParse(TextBlock block, long start, params ReadOnlySpan<ArraySegment<byte>> pieces)
    {
        _pieces.Clear();
        foreach (ArraySegment<byte> piece in pieces)
            _pieces.Enqueue(piece);
        _text.Restart(start);
        (_hasRunOut, _report.HasNewFlaw) = (false, false);
        int known = block.Starts.Count;
        try
        {
            while (_parser.FindHeader() == Mark && (start = _text.Offset) < block.Tail
                && _parser.Parse(block.Batch.Records) && !_hasRunOut && !_report.HasNewFlaw)
            {
                block.RecordsEnd = _text.Offset;
                block.Starts.Add(start);
            }
        }
        catch (BlendException)
        {
            // If the fault is real, the parser that knows the record's number will meet it too.
            if (!_hasRunOut && block.Starts.Count == known)
                return false;
        }
        if (_hasRunOut)
            block.Tail = Math.Min(block.Tail, start);
        return true;
    }
}
