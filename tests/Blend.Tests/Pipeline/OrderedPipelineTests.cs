using System.Collections.Concurrent;
using Blend.Pipeline;

namespace Blend.Tests.Pipeline;

public class OrderedPipelineTests
{
    // Only reached when a test is about to fail, so that it does not hang instead.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private readonly List<Slot> _slots = [];
    private readonly List<int> _written = [];
    private readonly ConcurrentBag<int> _workerThreads = [];

    [Theory]
    [InlineData(1, 100)]
    [InlineData(3, 0)]
    [InlineData(8, 5000)]
    public void Slots_are_written_in_input_order_and_disposed(int threads, int count)
    {
        Run(threads, count, work: _ => Thread.Yield());

        _written.Should().Equal(Enumerable.Range(0, count));
        _slots.Should().HaveCountLessThanOrEqualTo(4 * threads).And.OnlyContain(slot => slot.Disposed);
        _workerThreads.Should().HaveCount(threads).And.OnlyHaveUniqueItems().And.Contain(Environment.CurrentManagedThreadId);
    }

    [Fact]
    public void Other_workers_run_ahead_of_a_slow_slot_until_the_slots_run_out()
    {
        using var lastSlotTaken = new ManualResetEventSlim();
        Run(2, 50, work: number =>
        {
            if (number == 0)
                lastSlotTaken.Wait(Patience).Should().BeTrue();
            if (number == 7)
                lastSlotTaken.Set();
        });

        _slots.Should().HaveCount(8);
        _written.Should().Equal(Enumerable.Range(0, 50));
    }

    [Theory]
    [InlineData("read")]
    [InlineData("work")]
    [InlineData("write")]
    public void A_fault_ends_endless_input_after_the_earlier_slots_are_written(string stage)
    {
        Action<int> FailIn(string here) => number =>
        {
            if (here == stage && number == 40)
                throw new FormatException(stage);
        };

        FluentActions.Invoking(() => Run(4, int.MaxValue, FailIn("read"), FailIn("work"), FailIn("write")))
            .Should().ThrowExactly<FormatException>().WithMessage(stage);
        _written.Should().Equal(Enumerable.Range(0, 40));
        _slots.Should().OnlyContain(slot => slot.Disposed);
    }

    [Fact]
    public void The_fault_first_in_input_order_wins_over_one_that_happened_sooner()
    {
        using var laterFailed = new ManualResetEventSlim();
        void Read(int number)
        {
            if (number < 3)
                return;
            laterFailed.Set();
            throw new FormatException();
        }
        void Work(int number)
        {
            if (number == 1 && laterFailed.Wait(Patience))
                throw new ArithmeticException();
        }

        FluentActions.Invoking(() => Run(2, 10, Read, Work)).Should().ThrowExactly<ArithmeticException>();
        _written.Should().Equal(0);
    }

    [Fact]
    public void A_worker_that_cannot_be_made_stops_the_others()
    {
        int made = 0;
        Action<int> NewWorker() => Interlocked.Increment(ref made) == 2 ? throw new FormatException() : _ => Thread.Yield();

        FluentActions.Invoking(() => OrderedPipeline.Run(3, () => 0, _ => true, NewWorker, _ => { }))
            .Should().ThrowExactly<FormatException>();
    }

    private void Run(int threads, int count, Action<int>? read = null, Action<int>? work = null, Action<int>? write = null)
    {
        int next = 0;
        OrderedPipeline.Run<Slot>(
            threads,
            () =>
            {
                _slots.Add(new Slot());
                return _slots[^1];
            },
            slot =>
            {
                read?.Invoke(next);
                slot.Number = next++;
                return slot.Number < count;
            },
            () =>
            {
                _workerThreads.Add(Environment.CurrentManagedThreadId);
                return slot => work?.Invoke(slot.Number);
            },
            slot =>
            {
                write?.Invoke(slot.Number);
                _written.Add(slot.Number);
            });
    }

    private sealed class Slot : IDisposable
    {
        public int Number { get; set; }

        public bool Disposed { get; private set; }

        public void Dispose() => Disposed = true;
    }
}
