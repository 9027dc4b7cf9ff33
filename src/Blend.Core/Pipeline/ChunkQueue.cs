using System.Numerics;
using System.Runtime.ExceptionServices;

namespace Blend.Pipeline;

/// <summary>A buffer that has its place in a <see cref="ChunkQueue"/>, and may still be being filled.</summary>
internal sealed class Chunk(byte[] buffer)
{
    public byte[] Buffer => buffer;

    /// <summary>Null until it is finished.</summary>
    public ArraySegment<byte>? Content { get; set; }

    public Action? Check { get; set; }
}

/// <summary>
/// A queue of buffers from several producers to one consumer, which recycles the buffers. A producer takes its place in the order
/// first, and fills the buffer afterwards. Producers wait while the queue holds <paramref name="capacity"/> bytes and a chunk for each.
/// </summary>
internal sealed class ChunkQueue(int capacity)
{
    /// <summary>A size that stays in the cache from the producer to the consumer.</summary>
    public const int UsualSize = 512 << 10;

    private readonly object _gate = new();
    private readonly Queue<Chunk> _chunks = new();
    private readonly List<byte[]> _spare = [];
    private byte[]? _lent;
    private long _held;
    private int _producers = 1;
    private ExceptionDispatchInfo? _fault;
    private bool _complete, _abandoned, _hasSleeper;

    public int Capacity => capacity;

    /// <summary>Whether the consumer is catching up with the producers.</summary>
    public bool IsLow => _held < capacity / 2;

    /// <summary>Runs <paramref name="work"/> on each of some threads, and throws their first fault when all have ended.</summary>
    public void Produce(int threads, Action work)
    {
        _producers = threads;
        ParallelWork.OnThreads(threads, work, Fail);
        _fault?.Throw();
    }

    /// <summary>Appends a chunk with room for <paramref name="size"/> bytes or more, waiting while the queue is full.</summary>
    /// <exception cref="OperationCanceledException">The consumer has left, or another producer has failed.</exception>
    public Chunk Add(int size)
    {
        size = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(size, 1));
        lock (_gate)
        {
            while (_held >= capacity && _chunks.Count >= _producers && !_abandoned && _fault is null)
            {
                _hasSleeper = true;
                SerialClock.Wait(_gate);
            }
            if (_abandoned || _fault is not null)
                throw new OperationCanceledException();
            int spare = _spare.FindLastIndex(buffer => buffer.Length == size);
            var chunk = new Chunk(spare < 0 ? GC.AllocateUninitializedArray<byte>(size) : _spare[spare]);
            if (spare >= 0)
                _spare.RemoveAt(spare);
            _chunks.Enqueue(chunk);
            _held += size;
            return chunk;
        }
    }

    /// <summary>Declares a chunk filled. The consumer runs <paramref name="check"/>, which may throw, just before it takes it.</summary>
    public void Finish(Chunk chunk, int start, int length, Action? check = null)
    {
        lock (_gate)
        {
            (chunk.Content, chunk.Check) = (new ArraySegment<byte>(chunk.Buffer, start, length), check);
            if (_chunks.Peek() == chunk)
                Monitor.PulseAll(_gate);
        }
    }

    /// <summary>Ends the queue, once no producer is left. A fault reaches the consumer after the finished chunks before it.</summary>
    public void Complete(Exception? fault = null)
    {
        lock (_gate)
        {
            if (fault is not null)
                Fail(fault);
            _complete = true;
            Monitor.PulseAll(_gate);
        }
    }

    /// <summary>Takes back the last chunk and waits for the next, which is empty only at the end.</summary>
    public ArraySegment<byte> Take()
    {
        while (TakeFinished() is { Content: { } content } chunk)
        {
            chunk.Check?.Invoke();
            if (content.Count > 0)
                return content;
        }
        _fault?.Throw();
        return ArraySegment<byte>.Empty;
    }

    /// <summary>Leaves the last chunk's buffer with the consumer, until it is given to <see cref="Recycle"/>.</summary>
    public void Keep()
    {
        lock (_gate)
            _lent = null;
    }

    public void Recycle(byte[] buffer)
    {
        lock (_gate)
            _spare.Add(buffer);
    }

    /// <summary>Tells the producers that nothing more will be taken.</summary>
    public void Abandon()
    {
        lock (_gate)
        {
            _abandoned = true;
            Monitor.PulseAll(_gate);
        }
    }

    private Chunk? TakeFinished()
    {
        lock (_gate)
        {
            if (_lent is not null)
                _spare.Add(_lent);
            _lent = null;
            Chunk? chunk;
            while (!_chunks.TryPeek(out chunk) || chunk.Content is null)
            {
                if (_complete)
                    return null;
                SerialClock.Wait(_gate);
            }
            _lent = _chunks.Dequeue().Buffer;
            _held -= _lent.Length;
            // Waking the producers for every chunk would cost the consumer more than all else that it does here.
            if (_hasSleeper && (_held <= capacity / 4 * 3 || _chunks.Count < _producers))
            {
                _hasSleeper = false;
                Monitor.PulseAll(_gate);
            }
            return chunk;
        }
    }

    private void Fail(Exception fault)
    {
        lock (_gate)
        {
            _fault ??= ExceptionDispatchInfo.Capture(fault);
            Monitor.PulseAll(_gate);
        }
    }
}
