using System.Text;
using Blend.Platform;
using Blend.Sequences;
using Blend.Simulation;
using CsCheck;

namespace Blend.Tests.Sequences;

public sealed class StorageTests
{
    [Fact]
    public void RadixSorterIsAStableSortOfTheField()
    {
        var sorter = new RadixSorter();
        Gen.Select(Gen.OneOf(Gen.Int[0, 60], Gen.Int[0, 5000]), Gen.Int[0, 30], Gen.Int[1, 34], Gen.ULong).Check(150, sample =>
        {
            (int count, int lowestBit, int bits, ulong seed) = sample;
            var random = new SeededRandom(seed);
            ulong[] words = [.. Enumerable.Range(0, count).Select(_ => random.NextUInt64() >> (64 - lowestBit - bits))];
            ulong[] expected = [.. words.OrderBy(word => word >> lowestBit)];
            sorter.Sort(words, lowestBit, bits);
            words.SequenceEqual(expected).Should().BeTrue();
        });
    }

    [Fact]
    public void SortingHashesIsStableEvenWhereTheirTopBitsCollide()
    {
        var sorter = new RadixSorter();
        Gen.Select(Gen.Int[0, 5000], Gen.Int[1, 30], Gen.Int[0, 30], Gen.ULong).Check(150, sample =>
        {
            (int count, int bits, int clearedBits, ulong seed) = sample;
            var random = new SeededRandom(seed);
            ulong varying = (ulong.MaxValue >> (34 - bits)) & ~(((1ul << clearedBits) - 1) << 35);
            ulong[] words = [.. Enumerable.Range(0, count).Select(_ => random.NextUInt64() & varying)];
            ulong[] expected = [.. words.OrderBy(word => word >> 30)];
            sorter.SortHashes(words, 30, bits);
            words.SequenceEqual(expected).Should().BeTrue();
        });
    }

    [Fact]
    public void PreparingMemoryLeavesTheBasesBeforeItAlone()
    {
        using var packed = new PackedSequences();
        byte[] letters = Encoding.ASCII.GetBytes(new string('T', 10_001)), codes = new byte[letters.Length];
        foreach (long expected in new[] { 20_000_000, 1000, 40_000_000 })
        {
            packed.Add(letters);
            packed.Prepare(expected, threads: 3);
        }
        for (int sequence = 0; sequence < 3; sequence++)
        {
            packed.Read(sequence, 0, codes);
            codes.SequenceEqual(Bases.Encode(letters)).Should().BeTrue();
        }
    }

    [Fact]
    public void BoundariesFindTheRangeOfItsFirstAndLastPoint() =>
        Gen.OneOf(Gen.Int[0, 2], Gen.Int[0, 5000], Gen.Int[int.MaxValue - 9, int.MaxValue]).Array[0, 150].Check(100, lengths =>
        {
            var boundaries = new Boundaries();
            Array.ForEach(lengths, length => boundaries.Add(length));
            boundaries.Seal();
            long start = 0;
            for (int range = 0; range < lengths.Length; start += lengths[range++])
            {
                Assert.Equal((start, lengths[range]), (boundaries.Start(range), boundaries.Length(range)));
                if (lengths[range] > 0)
                    Assert.Equal((range, range), (boundaries.RangeOf(start), boundaries.RangeOf(start + lengths[range] - 1)));
            }
            boundaries.Total.Should().Be(start);
        });

    [Fact]
    public void PackedSequencesGiveBackAnyStretch() => Gen.Select(Gen.ULong, Gen.Int[0, 6]).Check(40, sample =>
    {
        var random = new SeededRandom(sample.Item1);
        byte[][] sequences = [.. Enumerable.Range(0, 5).Select(_ => Letters(random))];
        using var packed = new PackedSequences();
        var stretch = new PackedStretch();
        for (int i = 0; i < sequences.Length; i++)
        {
            if (i == sample.Item2)
                packed.Spill(new MemoryLimit());
            foreach (byte[] letters in sequences[i].Chunk(4 * random.Next(1, 5000)))
            {
                stretch.Clear();
                stretch.Add(letters);
                packed.Append(stretch);
            }
            packed.EndSequence(sequences[i].Length);
        }
        packed.Seal();
        for (int trial = 0; trial < 40; trial++)
        {
            byte[] letters = sequences[trial % 5];
            int start = trial < 5 ? 0 : random.Next(letters.Length + 1), end = trial < 5
                ? letters.Length : random.Next(start, letters.Length + 1);
            byte[] codes = new byte[end - start];
            packed.Read(trial % 5, start, codes);
            codes.SequenceEqual(Bases.Encode(letters.AsSpan(start..end))).Should().BeTrue();
        }
    });

    [Fact]
    public void UnpackingReversesPackingAtEveryOffsetAndLength()
    {
        var random = new SeededRandom(3);
        byte[] codes = [.. Enumerable.Range(0, 140).Select(_ => (byte)random.Next(4))], packed = new byte[codes.Length / 4];
        TwoBit.PackFirstBaseLow(codes, packed);
        for (int offset = 0; offset < 4; offset++)
        {
            for (int length = 0; offset + length <= codes.Length; length++)
            {
                byte[] unpacked = new byte[length];
                TwoBit.Unpack(packed.AsSpan(0, (offset + length + 3) / 4), offset, unpacked);
                unpacked.Should().Equal(codes[offset..(offset + length)]);
            }
        }
    }

    [Fact]
    public void PackedSequencesAreAddressedPastFourBillionBases()
    {
        var catalog = new SequenceCatalog();
        foreach (int length in (int[])[2_000_000_000, 2_000_000_000, 500_000_000])
            catalog.Add("s"u8, length);
        // Untouched pages cost nothing.
        var bytes = new NativeBuffer<byte>(catalog.Extents.Total / 4);
        bytes.Slice((1L << 30) - 1, 2).Fill(0b11_10_01_00);
        using var packed = new PackedSequences(catalog, bytes, [(1L << 32) + 1], [(1L << 32) + 3]);
        byte[] codes = new byte[8];
        packed.Read(2, (int)((1L << 32) - 4_000_000_004), codes);
        codes.Should().Equal(0, 1, 2, 3, 0, Bases.Ambiguous, Bases.Ambiguous, 3);
    }

    [Fact]
    public void CatalogFindsTheFirstSequenceOfEachName() => Gen.String[Gen.Char['a', 'd'], 0, 4].Array[0, 100].Check(60, names =>
    {
        var catalog = new SequenceCatalog();
        Array.ForEach(names, name => catalog.Add(Encoding.ASCII.GetBytes(name), 3 * name.Length));
        catalog.Seal();
        for (int i = 0; i < names.Length; i++)
        {
            Assert.Equal((names[i], 3 * names[i].Length), (Encoding.ASCII.GetString(catalog.Name(i)), catalog.Length(i)));
            Assert.Equal(Array.IndexOf(names, names[i]), catalog.Find(catalog.Name(i)));
        }
        catalog.Find("other"u8).Should().Be(-1);
        catalog.FirstDuplicate.Should().Be(Enumerable.Range(0, names.Length).FirstOrDefault(i => Array.IndexOf(names, names[i]) < i, -1));
    });

    [Fact]
    public void NativeBufferKeepsItsContentsAcrossEveryKindOfBlock()
    {
        using var buffer = new NativeBuffer<int>(0);
        int filled = 0;
        foreach (int length in (int[])[10, 100_000, 2_000_000, 70_000, 5])
        {
            buffer.Resize(length);
            filled = Math.Min(filled, length);
            buffer.Slice(0, filled).SequenceEqual([.. Enumerable.Range(0, filled)]).Should().BeTrue();
            for (; filled < length; filled++)
                buffer[filled] = filled;
        }
        buffer.Invoking(b => b.Slice(3, 3).Clear()).Should().Throw<ArgumentOutOfRangeException>();
        buffer.Invoking(b => b.Slice(-1, 1).Clear()).Should().Throw<ArgumentOutOfRangeException>();
        buffer.Invoking(b => b.View<long>(0, 3)).Should().Throw<ArgumentOutOfRangeException>();
    }

    [Fact]
    public void DiscardingARangeSparesItsNeighbours()
    {
        using var buffer = new NativeBuffer<byte>(8 << 20);
        buffer.Slice(0, 8 << 20).Fill(7);
        buffer.Discard(12_345, 7_000_001);
        buffer.Evict(0, buffer.Length);
        buffer.Slice(0, 12_345).ContainsAnyExcept((byte)7).Should().BeFalse();
        buffer.Slice(7_000_001, (8 << 20) - 7_000_001).ContainsAnyExcept((byte)7).Should().BeFalse();
    }

    [Fact]
    public void ChecksumIsTheStandardCrc32C()
    {
        Checksum.Of("123456789"u8).Should().Be(0xE3069283);
        Checksum.Of("6789"u8, Checksum.Of("12345"u8)).Should().Be(0xE3069283);
    }

    [Fact]
    public void ChecksumOfManyBytesIsThatOfOneAtATime()
    {
        var random = new SeededRandom(1);
        byte[] bytes = [.. Enumerable.Range(0, 5000).Select(_ => (byte)random.Next(256))];
        uint expected = 7;
        for (int length = 0; length < bytes.Length; expected = Checksum.Of(bytes.AsSpan(length++, 1), expected))
            Assert.Equal(expected, Checksum.Of(bytes.AsSpan(0, length), before: 7));
    }

    private static byte[] Letters(SeededRandom random)
    {
        byte[] letters = Encoding.ASCII.GetBytes(Genomes.Random(random, random.Next(random.NextBool() ? 9 : 20_000)));
        for (int run = 0; run < 4; run++)
        {
            int start = random.Next(letters.Length + 1);
            letters.AsSpan(start, Math.Min(letters.Length - start, random.Next(random.NextBool() ? 3 : 4000))).Fill("NRNY"u8[run]);
        }
        return letters;
    }
}
