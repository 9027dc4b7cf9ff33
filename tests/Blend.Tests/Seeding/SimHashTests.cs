using System.Runtime.Intrinsics.X86;
using System.Text;
using Blend.Platform;
using Blend.Seeding;
using Blend.Sequences;
using CsCheck;

namespace Blend.Tests.Seeding;

public class SimHashTests
{
    [Fact]
    public void The_item_hash_has_the_published_value()
    {
        ForwardItemHashes("CGGATGC", 7).Should().Equal(0xA07F86B5);
        PlainSketcher.ItemHashOf("CGGATGC", 32).Should().Be(0xA07F86B5);
    }

    // The worked examples in the supplement of Firtina et al. (2023).
    [Theory]
    [InlineData("CGGATGCTACAGTATATACCA", 7, 15, 0xC46CE9B4)]
    [InlineData("ATGCTACAGTATATACCATCT", 7, 15, 0xC46CE9B4)]
    [InlineData("CGGATGCTACAGTATATACCA", 15, 7, 0x684174C0)]
    [InlineData("ATGCTACAGTATATACCATCT", 15, 7, 0x2DB07C53)]
    public void Seeds_have_the_published_values(string seed, int k, int neighbors, ulong expected)
    {
        ulong[] items = ForwardItemHashes(seed, k);
        SimHash.Slide(items, neighbors);
        items[0].Should().Be(expected);
    }

    [Fact]
    public void A_tie_gives_zero()
    {
        ulong[] items = [0b0110, 0b0011];
        SimHash.Slide(items, 2);
        items[0].Should().Be(0b0010);
    }

    [Fact]
    public void Every_kernel_gives_the_plain_majority()
    {
        // Runs of one value drive the counters to their limits.
        Gen<ulong> item = Gen.Frequency((1, Gen.ULong), (1, Gen.Const(0xFFFF0000FFFF0000)));
        Gen<int> neighbors = Gen.OneOf(Gen.Int[1, 8], Gen.Int[1, SeedOptions.MaxNeighbors], Gen.Const(SeedOptions.MaxNeighbors));
        Gen.Select(neighbors, Gen.Int[0, 12]).SelectMany((n, extra) => item.Array[n + extra].Select(items => (n, items)))
            .Check(300, example =>
            {
                var (n, items) = example;
                ulong[] expected = [.. Enumerable.Range(0, items.Length - n + 1).Select(i => PlainSketcher.Majority(items[i..(i + n)]))];
                Action<Span<ulong>, int>[] kernels = Avx2.IsSupported
                    ? [SimHash.Slide, SimHash.SlidePortable, SimHash.SlideByteCounters]
                    : [SimHash.Slide, SimHash.SlidePortable];
                foreach (var kernel in kernels)
                {
                    ulong[] copy = [.. items];
                    kernel(copy, n);
                    copy[..expected.Length].Should().Equal(expected);
                }
            });
    }

    private static ulong[] ForwardItemHashes(string bases, int k)
    {
        var kmers = new PackedKmers(k);
        kmers.Load(Bases.Encode(Encoding.ASCII.GetBytes(bases)));
        Scratch<ulong> forward = default, reverse = default;
        Span<ulong> hashes = forward.Take(bases.Length - k + 1);
        kmers.HashAll(32, hashes, reverse.Take(hashes.Length));
        return hashes.ToArray();
    }
}
