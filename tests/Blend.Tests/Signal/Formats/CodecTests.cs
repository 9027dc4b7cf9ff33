using System.IO.Compression;
using Blend.Compression;
using Blend.Platform;
using Blend.Signal.Formats;
using Blend.Tests.Compression;
using CsCheck;

namespace Blend.Tests.Signal.Formats;

public sealed class CodecTests
{
    [Theory]
    [InlineData(1, 0)]
    [InlineData(6, 0)]
    [InlineData(1000, 0)]
    [InlineData(30, 3)]
    public void Samples_come_back_at_every_length(int calm, int zeroBits)
    {
        var exZd = new ExZd();
        Scratch<short> room = default;
        for (int length = 0; length < 150; length++)
        {
            short[] samples = [.. TestRead.Walk(length, length, calm).Select(sample => (short)(sample << zeroBits))];
            short[] wide = new short[length], narrow = new short[length];
            StreamVByte.DecodeDeltas32(PlainCodecs.Svb32(samples), wide);
            StreamVByte.DecodeDeltas16(PlainCodecs.Svb16(samples), narrow);
            wide.Should().Equal(samples);
            narrow.Should().Equal(samples);
            exZd.Decode(PlainCodecs.ExZd(samples), ref room).ToArray().Should().Equal(samples);
        }
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(1)]
    public void StreamVByte_must_use_its_bytes_exactly(int spare)
    {
        short[] samples = TestRead.Walk(100, 1);
        byte[] wide = PlainCodecs.Svb32(samples), narrow = PlainCodecs.Svb16(samples);
        Array.Resize(ref wide, wide.Length + spare);
        Array.Resize(ref narrow, narrow.Length + spare);
        FluentActions.Invoking(() => StreamVByte.DecodeDeltas32(wide, samples)).Should().Throw<Damage>();
        FluentActions.Invoking(() => StreamVByte.DecodeDeltas16(narrow, samples)).Should().Throw<Damage>();
    }

    [Fact]
    public void Inflating_undoes_every_level_and_strategy()
    {
        var decompression = new Decompression();
        Gen<int> lengths = Gen.OneOf(Gen.Int[1, 600], Gen.Int[1, 150_000]);
        Gen.Select(Gen.Int, lengths, Gen.Int[0, 9], Gen.Enum<ZLibCompressionStrategy>()).Check(80, item =>
        {
            byte[] bytes = Compressing.Compressible(new Random(item.Item1), item.Item2);
            byte[] packed = PlainCodecs.Zlib(bytes, new() { CompressionLevel = item.Item3, CompressionStrategy = item.Item4 });
            decompression.Undo(SignalCodec.Zlib, packed).SequenceEqual(bytes).Should().BeTrue();
        });
    }

    [Theory]
    [InlineData(0, ZLibCompressionStrategy.Default)]
    [InlineData(6, ZLibCompressionStrategy.Default)]
    [InlineData(6, ZLibCompressionStrategy.Fixed)]
    public void Inflating_refuses_every_cut_and_never_gives_wrong_bytes(int level, ZLibCompressionStrategy strategy)
    {
        byte[] bytes = Compressing.Compressible(new Random(4), level == 0 ? 100 : 900), room = new byte[2000];
        byte[] packed = PlainCodecs.Zlib(bytes, new() { CompressionLevel = level, CompressionStrategy = strategy });
        var inflater = new ZlibInflater();
        for (int place = 0; place < packed.Length; place++)
        {
            Assert.Throws<InvalidDataException>(() => inflater.TryInflate(packed.AsSpan(0, place), room, out _));
            byte[] changed = [.. packed];
            changed[place] ^= (byte)(1 << (place % 8));
            Record.Exception(() =>
                Assert.True(!inflater.TryInflate(changed, room, out int length) || room.AsSpan(0, length).SequenceEqual(bytes)))
                .Should().Match(fault => fault == null || fault is InvalidDataException);
        }
    }

    [Fact]
    public void The_checksum_of_the_largest_bytes_does_not_overflow()
    {
        byte[] bytes = [.. Enumerable.Repeat(byte.MaxValue, 100_001)];
        PlainCodecs.Bytes(Adler32.Of(bytes)).Should().Equal(PlainCodecs.Zlib(bytes)[^4..].Reverse());
    }
}
