using System.Runtime.InteropServices;
using System.Text;
using Blend.Indexing;
using Blend.Indexing.Files;
using Blend.Platform;
using Blend.Seeding;
using Blend.Simulation;

namespace Blend.Tests.Indexing;

public sealed class DamagedIndexTests : SampleBench
{
    private readonly byte[] _sound;
    private readonly IndexHeader _header;

    public DamagedIndexTests()
    {
        _sound = File.ReadAllBytes(Save());
        _header = MemoryMarshal.Read<IndexHeader>(_sound);
    }

    [Fact]
    public void AnyFlippedBitIsRefused()
    {
        var random = new SeededRandom(1);
        int[] edges =
            [(int)_header.DirectoryStart, (int)_header.PostingsStart, (int)_header.BasesStart, _sound.Length - NativePages.Padding];
        int[] places =
        [
            .. Enumerable.Range(0, IndexHeader.Length + 8), .. edges, .. edges.Select(edge => edge - 1), _sound.Length - 1,
            .. Enumerable.Range(0, 50).Select(_ => random.Next(_sound.Length)),
        ];
        foreach (int place in places)
        {
            string path = Altered(bytes => bytes[place] ^= (byte)(1 << random.Next(8)));
            Assert.Throws<BlendException>(() => IndexFiles.Open(path, 1)).Message.Should().StartWith(path);
        }
    }

    [Fact]
    public void TheMessageNamesTheCause()
    {
        foreach (int length in (int[])[8, 87, 88, 5000, _sound.Length - 1])
            Refusal(Write(_sound[..length])).Should().Contain("truncated");
        Refusal(Write([.. _sound, 0])).Should().Contain("damaged in its end");
        Refusal(Altered(bytes => bytes[8] = 4)).Should().ContainAll("version 4", "newer");
        Refusal(Altered(bytes => bytes[_header.PostingsStart + 99] ^= 1)).Should().Contain("damaged in its seeds");
        Refusal(Altered(bytes => bytes[_header.BasesStart + 99] ^= 1)).Should().Contain("damaged in its bases");
        Bench.Refusal("--idx-preload", Write(_sound[..5000]), Queries).Should().ContainAll("bad.idx", "truncated");
        Refusal(Resealed(bytes => MemoryMarshal.AsRef<IndexHeader>(bytes.AsSpan()).SeedProbe++)).Should()
            .Contain("computes seeds differently");

        string Refusal(string path) => Bench.Refusal("", path, Queries).Should().Contain("bad.idx").And.Subject;
    }

    [Fact]
    public void ALargeFileIsCheckedAsItIsUsed()
    {
        string path = Altered(bytes => (bytes[_header.PostingsStart + 99], bytes[_header.BasesStart + 99]) =
            ((byte)~bytes[_header.PostingsStart + 99], (byte)~bytes[_header.BasesStart + 99]));
        using IndexContents opened = IndexFiles.Open(path, 1, checkedWholeUpTo: 0);
        Seed[] seeds =
            [.. Contigs.SelectMany(contig => new Sketcher(opened.Seeds!).Sketch(Encoding.ASCII.GetBytes(contig.Bases)).ToArray())];

        opened.Invoking(o => o.Index.Find(seeds, new PostingRange[seeds.Length])).Should().Throw<BlendException>()
            .WithMessage("*bad.idx*seeds*");
        opened.Invoking(o => o.Bases!.Read(0, 0, new byte[9])).Should().Throw<BlendException>().WithMessage("*bad.idx*bases*");
        opened.Invoking(o => IndexFiles.Save(o, Bench.PathOf("copy"), 1)).Should().Throw<BlendException>();
        File.Exists(Bench.PathOf("copy")).Should().BeFalse();
    }

    [Fact]
    public void WrongNumbersUnderRightChecksumsDoNoHarm()
    {
        var random = new SeededRandom(2);
        string query = Bench.Fasta("one.fa", Reads[0]);
        int refused = 0;
        for (int trial = 0; trial < 60; trial++)
        {
            string path =
                Resealed(bytes => bytes[random.Next(16, trial % 3 == 0 ? (int)_header.DirectoryStart : 600)] = (byte)random.Next(256));
            Outcome outcome = Bench.Try("-t1 -c", path, query);
            if (outcome.ExitCode != 0)
                outcome.Errors.Should().Contain("bad.idx").And.NotContain("internal error");
            refused += outcome.ExitCode;
        }
        refused.Should().BeGreaterThan(25);
    }

    [Fact]
    public void PostingsOfAnotherVersionsWidthAreRefused() =>
        Bench.Refusal("", Resealed(bytes => bytes[8] = 2), Queries).Should().ContainAll("bad.idx", "damaged");

    [Fact]
    public void APositionPastTheLastBaseIsRefusedWhateverItsChecksum()
    {
        var plain = new PlainSeeds(1, 3, 50, 100);
        using var contents = new IndexContents(plain.Catalog, SeedIndex.Build(plain.NewStore(), plain.Catalog.Extents, 1), null);
        MemoryMarshal.AsRef<ulong>(contents.Index.Postings.Bytes.Slice(0, 8)) |= (1ul << contents.Index.PayloadBits) - 1;
        IndexFiles.Save(contents, Bench.PathOf("bad.idx"), 1);
        Assert.Throws<BlendException>(() => IndexFiles.Open(Bench.PathOf("bad.idx"), 1)).Message.Should().Contain("damaged in its seeds");
    }

    [Fact]
    public void OneOffsetOutOfOrderIsFoundAtAnyPlace()
    {
        for (int length = 0; length < 35; length++)
        {
            uint[] offsets = [.. Enumerable.Range(0, length).Select(i => int.MaxValue - 5u + (uint)(i / 2))];
            IndexPieces.Ascend(offsets).Should().BeTrue();
            for (int place = 0; place < length; place++)
                IndexPieces.Ascend([.. offsets[..place], 0, .. offsets[(place + 1)..]]).Should().Be(place == 0);
        }
    }

    private string Write(byte[] bytes)
    {
        File.WriteAllBytes(Bench.PathOf("bad.idx"), bytes);
        return Bench.PathOf("bad.idx");
    }

    private string Altered(Action<byte[]> alter)
    {
        byte[] bytes = [.. _sound];
        alter(bytes);
        return Write(bytes);
    }

    private string Resealed(Action<byte[]> alter) => Altered(bytes =>
    {
        alter(bytes);
        IndexHeader header = MemoryMarshal.Read<IndexHeader>(bytes);
        header.TablesChecksum = Checksum.Of(bytes.AsSpan(IndexHeader.Length, (int)_header.TablesBytes));
        header.ToBytes().CopyTo(bytes, 0);
    });
}
