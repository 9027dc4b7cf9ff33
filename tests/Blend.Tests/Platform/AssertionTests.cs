using Blend.Platform;

namespace Blend.Tests.Platform;

public class AssertionTests
{
#if DEBUG
    [Fact]
#else
    [Fact(Skip = "Release has no assertions")]
#endif
    public void Reading_past_a_native_buffer_fails_a_test()
    {
        using var buffer = new NativeBuffer<byte>(8);

        buffer.Invoking(bytes => bytes[8]).Should().Throw<Exception>().WithMessage("*index*Length*");
    }
}
