using System.Runtime.ExceptionServices;
using Blend.Files;
using Blend.Pipeline;
using Blend.Sequences;

namespace Blend.Reading;

/// <summary>Passes a text on in blocks, which threads of its own have fetched and parsed ahead of the reader.</summary>
/// <param name="source">The rest of the text, which this owns.</param>
/// <param name="offset">How much of the text came before.</param>
/// <param name="threads">How many are started.</param>
/// <param name="newParser">Called on each of them.</param>
internal sealed class ReadAhead(IKeptChunkSource source, long offset, int threads, Func<BlockParser> newParser) : IChunkSource
{
    // The threads rest when the queue is full, until half of it is taken. Waking them for each would be serial work.
    private readonly int _mostWaiting = 2 * (threads + 1);
    private readonly SharedBatch.Pool _batches = new();

    // Guards the source's order and the next three fields. It is always taken before _gate.
    private readonly Lock _claiming = new();
    private long _offset = offset;
    private TextBlock? _lastClaimed;
    private bool _hasClaimedAll;

    // Guards the rest.
    private readonly object _gate = new();
    private readonly Queue<TextBlock> _waiting = new();
    private readonly Stack<TextBlock> _idle = new();
    private ExceptionDispatchInfo? _fault;
    private bool _rests, _isClosed;

    /// <summary>The block whose bytes were given last.</summary>
    public TextBlock? Current { get; private set; }

    /// <summary>Waits for the block after <see cref="Current"/>, which must not be the last.</summary>
    public TextBlock Peek()
    {
        TextBlock? next;
        lock (_gate)
        {
            while (!_waiting.TryPeek(out next))
            {
                _fault?.Throw();
                SerialClock.Wait(_gate);
            }
        }
        next.Progress.Await(TextBlock.Parsed);
        return next;
    }

    public ArraySegment<byte> NextChunk()
    {
        if (Current is null)
            new Thread(Run) { IsBackground = true, Name = "blend parse" }.Start();
        if (Current is not { IsLast: true })
            Advance(Peek());
        Current!.Fault?.Throw();
        return Current.Bytes;
    }

    // The threads are not awaited, since one may be blocked on a pipe. Each holds the batch that it fills.
    public void Dispose()
    {
        lock (_gate)
        {
            _isClosed = true;
            Current?.Batch.Release();
            Current = null;
            while (_waiting.TryDequeue(out TextBlock? block))
                block.Batch.Release();
            Monitor.PulseAll(_gate);
        }
        source.Dispose();
    }

    // Only now is the present block free: the next one's parser has read its end.
    private void Advance(TextBlock next)
    {
        lock (_gate)
        {
            if (Current is { } done)
            {
                source.Release(done.Chunk);
                done.Batch.Release();
                _idle.Push(done);
            }
            Current = next;
            _waiting.Dequeue();
            if (_rests && _waiting.Count <= _mostWaiting / 2)
            {
                _rests = false;
                Monitor.PulseAll(_gate);
            }
        }
    }

    private void Run()
    {
        ParallelWork.OnThreads(threads, Work, Fail);
        lock (_gate)
        {
            while (!_isClosed)
                Monitor.Wait(_gate);
        }
        // Giving the memory back takes a while, which the reader need not wait for.
        _batches.Dispose();
    }

    private void Fail(Exception fault)
    {
        lock (_gate)
        {
            _fault ??= ExceptionDispatchInfo.Capture(fault);
            Monitor.PulseAll(_gate);
        }
    }

    private void Work()
    {
        using BlockParser parser = newParser();
        while (Claim(out TextBlock? before) is { } block)
        {
            SharedBatch batch = block.Batch;
            Attempt(block, () => source.Load(block.Chunk));
            block.Progress.Advance();
            before?.Progress.Await(TextBlock.Loaded);
            if (!block.IsLast && before is not { IsLast: true })
                Attempt(block, () => parser.Parse(before, block));
            batch.Release();
            block.Progress.Advance();
        }
    }

    private TextBlock? Claim(out TextBlock? before)
    {
        lock (_claiming)
        {
            before = _lastClaimed;
            if (_hasClaimedAll || Enqueue() is not { } block)
                return null;
            using SerialClock.Scope serial = SerialClock.Enter(SerialStage.Reading);
            Attempt(block, () => source.Claim(block.Chunk));
            (block.Offset, _offset) = (_offset, _offset + block.Bytes.Count);
            (_lastClaimed, _hasClaimedAll) = (block, block.IsLast);
            return block;
        }
    }

    private TextBlock? Enqueue()
    {
        lock (_gate)
        {
            while (_rests && !_isClosed)
                Monitor.Wait(_gate);
            if (_isClosed)
                return null;
            TextBlock block = _idle.TryPop(out TextBlock? idle) ? idle : new TextBlock();
            block.Reset(_batches.Rent().Hold());
            _waiting.Enqueue(block);
            _rests = _waiting.Count == _mostWaiting;
            if (_waiting.Count == 1)
                Monitor.PulseAll(_gate);
            return block;
        }
    }

    // A fault waits in its block, so that the reader first gets all that comes before it.
    private static void Attempt(TextBlock block, Action step)
    {
        try
        {
            if (block.Fault is null)
                step();
        }
        catch (Exception fault)
        {
            block.Fault = ExceptionDispatchInfo.Capture(fault);
        }
    }
}
