using Blend.Files;
using Blend.Sequences;

namespace Blend.Reading;

/// <summary>
/// Parses FASTA and FASTQ on several threads. Those of a <see cref="ReadAhead"/> parse blocks from guessed record starts, and the one
/// parser that has come from the start of the text proves the guesses: when it arrives at a header from which a block's records were
/// parsed, it would make just the same of them, so it hands them out as they are and leaps to their end. All else it parses itself,
/// which includes every record that needs an error or a warning. So a wrong guess costs time, and never a record.
/// </summary>
internal sealed class ParallelParser(TextCursor text, InputReport report, ParseOptions options) : IDisposable
{
    // Each parses gigabytes a second, so that more would only wait for the input.
    private const int MostThreads = 8;

    private readonly RecordParser _parser = new(text, report, options);
    private ReadAhead? _ahead;

    // The proved records that are being handed out. The text's cursor waits at the first.
    private TextBlock? _block;
    private int _first, _next;

    /// <inheritdoc cref="RecordParser.IsInFastq"/>
    public bool IsInFastq => _parser.IsInFastq;

    /// <summary>Until this is called, one thread parses all. The cursor must go on with the source that is returned.</summary>
    /// <param name="rest">The text that the cursor has not been given yet.</param>
    /// <param name="offset">How much it has been given.</param>
    /// <param name="threads">The most that may parse.</param>
    public IChunkSource Share(IKeptChunkSource rest, long offset, int threads)
    {
        (bool isFastq, threads) = (IsInFastq, Math.Min(threads, MostThreads));
        _ahead = new ReadAhead(rest, offset, threads, () => new BlockParser(isFastq, options, report));
        _parser.Copier = new LetterCopier(text, _ahead, threads);
        return _ahead;
    }

    /// <summary>Appends the next record to <paramref name="batch"/>. False at the end of the input.</summary>
    public bool Parse(SequenceBatch batch)
    {
        if (_block is null && !TryProve())
            return _parser.Parse(batch);
        TextBlock block = _block!;
        batch.Borrow(block.Batch, _next++);
        if (_next == block.Starts.Count)
        {
            _parser.Leap(block.RecordsEnd, _next - _first, block.Batch.Records.NameOf(_next - 1));
            _block = null;
        }
        return true;
    }

    public void Dispose() => _parser.Copier?.Dispose();

    private bool TryProve() => _ahead is not null && _parser.FindHeader() != TextCursor.End && _ahead.Current is { } block
        && (TryJoin(block) || (text.Offset >= block.Tail && TryJoin(_ahead.Peek())));

    private bool TryJoin(TextBlock block)
    {
        _first = _next = block.IsLast ? -1 : block.Starts.BinarySearch(text.Offset);
        _block = _first >= 0 ? block : null;
        return _block is not null;
    }
}
