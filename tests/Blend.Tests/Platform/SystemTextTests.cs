using Blend.Platform;

namespace Blend.Tests.Platform;

public class SystemTextTests
{
    [Fact]
    public void Any_bytes_come_back_as_they_were()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 5000; trial++)
        {
            // Pieces of characters of every length, and of encoded surrogates.
            byte[] bytes = random.GetItems<byte>([0x41, 0x80, 0x90, 0xA0, 0xB2, 0xC3, 0xE9, 0xED, 0xF0, 0xFF], random.Next(9));
            SystemText.Encode(SystemText.Decode(bytes)).ToArray().Should().Equal(bytes);
        }
        SystemText.Decode("caf\u00E9 \U0001F9EC"u8).Should().Be("caf\u00E9 \U0001F9EC");
    }
}
