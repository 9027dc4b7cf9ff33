using System.Runtime.ExceptionServices;

namespace Blend.Pipeline;

/// <summary>
/// Reads serially, works in parallel and writes in input order. No thread is set aside for reading or writing, so a slot
/// is worked on by the core whose cache has just read it.
/// </summary>
internal static class OrderedPipeline
{
    // Lets the other workers run ahead of one slow slot for a while, and still bounds memory.
    private const int SlotsPerThread = 4;

    /// <summary>
    /// Runs until <paramref name="read"/> returns false. After an exception in any stage the earlier slots are still written,
    /// and then the fault that is first in input order is rethrown as it was.
    /// </summary>
    /// <param name="threads">The number of workers, of which the caller is one.</param>
    /// <param name="newSlot">Makes a slot when none is free. Slots are reused, and disposed at the end if they can be.</param>
    /// <param name="read">Fills a slot. Calls never overlap.</param>
    /// <param name="newWorker">Called once on each thread, to make the delegate that owns that thread's scratch memory.</param>
    /// <param name="write">Empties a slot. Calls never overlap each other, but do overlap reading.</param>
    public static void Run<TSlot>(
        int threads, Func<TSlot> newSlot, Func<TSlot, bool> read, Func<Action<TSlot>> newWorker, Action<TSlot> write)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1);
        using var run = new State<TSlot>(SlotsPerThread * threads, newSlot, read, write);
        ParallelWork.OnThreads(threads, () => run.Work(newWorker()), fault => run.Fail(long.MaxValue, fault));
        run.Fault?.Throw();
    }

    private sealed class State<TSlot>(int maxSlots, Func<TSlot> newSlot, Func<TSlot, bool> read, Action<TSlot> write)
        : IDisposable
    {
        // Guards _slots and _nextToRead. It is always taken before _gate.
        private readonly Lock _readTurn = new();
        private readonly List<TSlot> _slots = [];
        private long _nextToRead;

        // Guards the rest.
        private readonly object _gate = new();
        private readonly Stack<TSlot> _free = new();
        private readonly Dictionary<long, TSlot> _finished = [];
        private long _nextToWrite, _faultNumber;
        private bool _stopped;

        public ExceptionDispatchInfo? Fault { get; private set; }

        public void Work(Action<TSlot> worker)
        {
            while (TryRead(out TSlot slot, out long number))
            {
                try
                {
                    worker(slot);
                    using SerialClock.Scope serial = SerialClock.Enter(SerialStage.Writing);
                    for (bool due = Finish(slot, number); due; due = Advance(ref slot, ref number))
                        write(slot);
                }
                catch (Exception fault)
                {
                    // The turn to write never passes this slot, so nothing later comes out.
                    Fail(number, fault);
                }
            }
        }

        public void Fail(long number, Exception fault)
        {
            lock (_gate)
            {
                if (Fault is null || number < _faultNumber)
                    (Fault, _faultNumber) = (ExceptionDispatchInfo.Capture(fault), number);
                Stop();
            }
        }

        public void Dispose()
        {
            foreach (TSlot slot in _slots)
                (slot as IDisposable)?.Dispose();
        }

        private bool TryRead(out TSlot slot, out long number)
        {
            lock (_readTurn)
            {
                using SerialClock.Scope serial = SerialClock.Enter(SerialStage.Reading);
                number = _nextToRead++;
                slot = default!;
                try
                {
                    if (TryTakeSlot(ref slot) && read(slot))
                        return true;
                    Stop();
                }
                catch (Exception fault)
                {
                    Fail(number, fault);
                }
                return false;
            }
        }

        private bool TryTakeSlot(ref TSlot slot)
        {
            lock (_gate)
            {
                while (!_stopped && _free.Count == 0 && _slots.Count == maxSlots)
                    SerialClock.Wait(_gate);
                if (_stopped)
                    return false;
                if (_free.TryPop(out slot!))
                    return true;
            }
            _slots.Add(slot = newSlot());
            return true;
        }

        /// <summary>True if the slot is the next to write. Otherwise it is left for whoever writes the one before it.</summary>
        private bool Finish(TSlot slot, long number)
        {
            lock (_gate)
            {
                if (number == _nextToWrite)
                    return true;
                _finished.Add(number, slot);
                return false;
            }
        }

        /// <summary>Frees a written slot, and takes the next one if that is finished.</summary>
        private bool Advance(ref TSlot slot, ref long number)
        {
            lock (_gate)
            {
                _free.Push(slot);
                if (_free.Count == 1)
                    Monitor.Pulse(_gate);
                number = ++_nextToWrite;
                return _finished.Remove(number, out slot!);
            }
        }

        private void Stop()
        {
            lock (_gate)
            {
                _stopped = true;
                Monitor.PulseAll(_gate);
            }
        }
    }
}
