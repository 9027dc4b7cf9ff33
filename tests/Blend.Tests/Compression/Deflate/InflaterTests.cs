using System.IO.Compression;
using System.Numerics;
using System.Runtime.InteropServices;
using Blend.Compression.Deflate;
using CsCheck;

namespace Blend.Tests.Compression.Deflate;

public partial class InflaterTests
{
    private static readonly Gen<(int Seed, int Level, ZLibCompressionStrategy Strategy)> Streams =
        Gen.Select(Gen.Int, Gen.Int[0, 9], Gen.Enum<ZLibCompressionStrategy>());

    [Fact]
    public void It_goes_on_wherever_input_or_room_ran_out() => Streams.Check(40, item =>
    {
        var random = new Random(item.Seed);
        (byte[] content, byte[] packed) = Make(random, 20_000, item.Level, item.Strategy);
        var inflater = new Inflater();
        byte[] output = new byte[content.Length];
        int shown = 0, room = 0, length = 0;
        for (InflateStop stop = InflateStop.NeedsInput; stop != InflateStop.Done;)
        {
            stop.Should().NotBe(InflateStop.Corrupt);
            if (stop == InflateStop.NeedsInput)
                shown = Math.Min(packed.Length, shown + random.Next(200));
            else
                room = Math.Min(output.Length, room + random.Next(700));
            stop = inflater.InflateAll(packed.AsSpan(0, shown), output.AsSpan(0, room), ref length);
        }
        output.SequenceEqual(content).Should().BeTrue();
    });

    // Both buffers lie against pages that may not be touched, so that a stray read or write ends the process.
    [Fact]
    public void Damaged_input_stays_within_its_buffers()
    {
        var inflater = new Inflater();
        using Fenced input = new(), output = new();
        Streams.Check(60, item =>
        {
            var random = new Random(item.Seed);
            (byte[] content, byte[] packed) = Make(random, 6000, item.Level, item.Strategy);
            for (int round = 0; round < 60; round++)
            {
                Span<byte> damaged = input.Take<byte>(random.Next(packed.Length / 2, packed.Length + 1), atEnd: true);
                packed.AsSpan(0, damaged.Length).CopyTo(damaged);
                for (int flips = random.Next(4); flips > 0; flips--)
                    damaged[random.Next(random.Next(damaged.Length))] ^= (byte)random.Next(256);
                int room = random.Next(2 * content.Length);
                Inflate(inflater, damaged, output.Take<byte>(room, round % 2 == 0))
                    .Should().Be(Inflate(inflater, damaged, output.Take<ushort>(room, round % 2 == 0)));
            }
        });
    }

    private static (InflateStop, int, long) Inflate<T>(Inflater inflater, ReadOnlySpan<byte> input, Span<T> output)
        where T : unmanaged, IBinaryInteger<T>
    {
        (InflateStop stop, int length) = (InflateStop.Done, 0);
        for (inflater.StartAt(0); stop == InflateStop.Done && !inflater.HasEnded;)
            stop = inflater.InflateBlock(input, output, ref length);
        return (stop, length, inflater.Position);
    }

    private static (byte[] Content, byte[] Packed) Make(Random random, int length, int level, ZLibCompressionStrategy strategy)
    {
        byte[] content = Compressing.Compressible(random, length);
        var options = new ZLibCompressionOptions { CompressionLevel = level, CompressionStrategy = strategy };
        return (content, Compressing.Gzip(content, options, flushEvery: length / 2)[Compressing.FixedHeaderLength..^8]);
    }

    private sealed unsafe partial class Fenced : IDisposable
    {
        private const int Part = 64 << 10, NoAccess = 0, ReadAndWrite = 3;

        private readonly byte* _start = (byte*)NativeMemory.AlignedAlloc(3 * Part, Part);

        public Fenced() => Fence(NoAccess);

        public Span<T> Take<T>(int length, bool atEnd)
            where T : unmanaged => new(atEnd ? (T*)(_start + (2 * Part)) - length : _start + Part, length);

        public void Dispose()
        {
            Fence(ReadAndWrite);
            NativeMemory.AlignedFree(_start);
        }

        [LibraryImport("libc", EntryPoint = "mprotect")]
        private static partial int Protect(byte* start, nuint bytes, int access);

        private void Fence(int access) => (Protect(_start, Part, access), Protect(_start + (2 * Part), Part, access)).Should().Be((0, 0));
    }
}
