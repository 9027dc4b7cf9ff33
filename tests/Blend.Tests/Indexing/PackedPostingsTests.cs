using Blend.Indexing;
using Blend.Platform;
using CsCheck;

namespace Blend.Tests.Indexing;

public sealed unsafe class PackedPostingsTests
{
    [Fact]
    public void PostingsAreTheLowBytesOfTheirWords() => Gen.Select(Gen.ULong.Array[0, 40], Gen.Int[6, 8]).Check(60, sample =>
    {
        (ulong[] words, int width) = sample;
        using NativeBuffer<byte> bytes = Pack(words, width);
        byte[] plain = [.. words.SelectMany(word => BitConverter.GetBytes(word).Take(width)), 0xAB];
        bytes.Slice(0, plain.Length).ToArray().Should().Equal(plain, "the byte after the last posting is another thread's");

        ulong mask = PackedPostings.MaskOf(width);
        var postings = new PackedPostings(bytes, width);
        Enumerable.Range(0, words.Length).Select(i => postings[i] & mask).Should().Equal(words.Select(word => word & mask));
    });

    [Theory]
    [InlineData(6)]
    [InlineData(7)]
    [InlineData(8)]
    public void OnePostingOutOfRangeIsFoundAtAnyPlace(int width)
    {
        for (int length = 1; length < 35; length++)
        {
            for (int place = 0; place < length + 2; place++)
            {
                ulong[] words = [.. Enumerable.Repeat(0xFFFF_FFFF_FFFF_FF63, length + 2)];
                words[place] = 0x64;
                using NativeBuffer<byte> bytes = Pack(words, width);
                new PackedPostings(bytes, width).AreBelow(1, length + 1, 0xFF, 0x64).Should().Be(place == 0 || place > length);
            }
        }
    }

    private static NativeBuffer<byte> Pack(ulong[] words, int width)
    {
        var bytes = new NativeBuffer<byte>((words.Length * width) + 1);
        bytes[bytes.Length - 1] = 0xAB;
        PackedPostings.Pack(words, width, bytes.Pointer);
        return bytes;
    }
}
