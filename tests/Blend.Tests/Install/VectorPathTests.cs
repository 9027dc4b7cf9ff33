using System.Numerics;
using System.Runtime.Intrinsics;
using Blend.Platform;

namespace Blend.Tests.Install;

public class VectorPathTests
{
    // If the runtime ignored the switch, or fell back to scalar code, the second run of the suite would prove nothing.
    [Fact]
    public void Turning_AVX2_off_leaves_128_bit_vectors_in_hardware_and_no_wider_ones()
    {
        Vector128.IsHardwareAccelerated.Should().BeTrue();
        if (Environment.GetEnvironmentVariable("DOTNET_EnableAVX2") == "0")
            (Simd.PathName, Vector256.IsHardwareAccelerated, Vector<byte>.Count).Should().Be(("portable", false, 16));
    }
}
