namespace Blend.Sequences;

/// <summary>A batch whose records other batches show without copying them. It goes back to its pool when the last lets go.</summary>
internal sealed class SharedBatch(SharedBatch.Pool pool)
{
    private int _holders;

    public SequenceBatch Records { get; } = new();

    public SharedBatch Hold()
    {
        Interlocked.Increment(ref _holders);
        return this;
    }

    public void Release()
    {
        if (Interlocked.Decrement(ref _holders) == 0)
            pool.Return(this);
    }

    /// <summary>Thread-safe. A batch that is still held when the pool is disposed of stays valid until its release.</summary>
    internal sealed class Pool : IDisposable
    {
        private readonly Stack<SharedBatch> _idle = new();
        private bool _isClosed;

        /// <summary>An empty batch, which the caller holds.</summary>
        public SharedBatch Rent()
        {
            lock (_idle)
                return (_idle.TryPop(out SharedBatch? idle) ? idle : new SharedBatch(this)).Hold();
        }

        public void Return(SharedBatch batch)
        {
            batch.Records.Clear();
            lock (_idle)
            {
                if (_isClosed)
                    batch.Records.Dispose();
                else
                    _idle.Push(batch);
            }
        }

        public void Dispose()
        {
            lock (_idle)
            {
                _isClosed = true;
                while (_idle.TryPop(out SharedBatch? idle))
                    idle.Records.Dispose();
            }
        }
    }
}
