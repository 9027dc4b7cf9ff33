using Blend.Pipeline;

namespace Blend.Tests.Pipeline;

public class ParallelWorkTests
{
    [Theory]
    [InlineData(1, 10)]
    [InlineData(4, 0)]
    [InlineData(4, 2)]
    [InlineData(4, 10_000)]
    public void Every_index_is_visited_once_and_no_worker_is_made_in_vain(int threads, int count)
    {
        int[] visits = new int[count];
        int workers = 0;
        ParallelWork.For(threads, count, () =>
        {
            Interlocked.Increment(ref workers);
            return index => Interlocked.Increment(ref visits[index]);
        });

        visits.Should().Equal(Enumerable.Repeat(1, count));
        workers.Should().Be(Math.Min(threads, count));
    }

    [Fact]
    public void An_exception_stops_the_work_and_comes_out_unwrapped()
    {
        long visited = 0;
        void Visit(int index)
        {
            Interlocked.Increment(ref visited);
            if (index == 100)
                throw new FormatException();
        }

        FluentActions.Invoking(() => ParallelWork.For(3, int.MaxValue, () => Visit)).Should().ThrowExactly<FormatException>();
        visited.Should().BeLessThan(int.MaxValue);
    }
}
