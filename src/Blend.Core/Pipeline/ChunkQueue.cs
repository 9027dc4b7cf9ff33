using System.Runtime.ExceptionServices;

namespace Blend.Pipeline;

/// <summary>A bounded queue of filled buffers from a producer to a consumer, which recycles the buffers.</summary>
internal sealed class ChunkQueue(int capacity)
{
    public const int ChunkSize = 256 << 10;

    /// <summary>Room beyond <see cref="ChunkSize"/>, so that a read near the end of a buffer is never a tiny one.</summary>
    public const int Slack = 64;

    private readonly object _gate = new();
    private readonly Queue<ArraySegment<byte>> _filled = new();
    private readonly Stack<byte[]> _spare = new();
    private byte[]? _lent;
    private ExceptionDispatchInfo? _fault;
    private bool _complete, _abandoned;

    public byte[] Rent()
    {
        lock (_gate)
            return _spare.TryPop(out byte[]? buffer) ? buffer : GC.AllocateUninitializedArray<byte>(ChunkSize + Slack);
    }

    /// <summary>Hands over a rented buffer, waiting while the queue is full.</summary>
    /// <exception cref="OperationCanceledException">The consumer has left.</exception>
    public void Add(byte[] buffer, int length)
    {
        lock (_gate)
        {
            while (_filled.Count == capacity && !_abandoned)
                Monitor.Wait(_gate);
            if (_abandoned)
                throw new OperationCanceledException();
            if (length == 0)
                _spare.Push(buffer);
            else
                _filled.Enqueue(new ArraySegment<byte>(buffer, 0, length));
            Monitor.Pulse(_gate);
        }
    }

    /// <summary>Ends the queue. A fault reaches the consumer after the chunks before it.</summary>
    public void Complete(Exception? fault = null)
    {
        lock (_gate)
        {
            _fault = fault is null ? null : ExceptionDispatchInfo.Capture(fault);
            _complete = true;
            Monitor.Pulse(_gate);
        }
    }

    /// <summary>Takes back the last chunk and waits for the next, which is empty at the end.</summary>
    public ArraySegment<byte> Take()
    {
        lock (_gate)
        {
            if (_lent is not null)
                _spare.Push(_lent);
            _lent = null;
            while (_filled.Count == 0 && !_complete)
                Monitor.Wait(_gate);
            if (!_filled.TryDequeue(out ArraySegment<byte> chunk))
            {
                _fault?.Throw();
                return ArraySegment<byte>.Empty;
            }
            _lent = chunk.Array;
            Monitor.Pulse(_gate);
            return chunk;
        }
    }

    /// <summary>Tells the producer that nothing more will be taken.</summary>
    public void Abandon()
    {
        lock (_gate)
        {
            _abandoned = true;
            Monitor.Pulse(_gate);
        }
    }
}
