using System.Text;
using Blend.Chaining;
using Blend.Hits;
using Blend.Platform;
using Blend.Sam;
using Blend.Sequences;
using Blend.Writing;

namespace Blend.Tests.Writing;

public class SamWriterTests
{
    private const int Pairs = 33_000;

    [Theory]
    [InlineData(false, "0S")]
    [InlineData(true, "33001S")]
    public void The_stand_in_for_a_long_CIGAR_clips_as_many_bases_as_the_record_holds(bool withBases, string clip) =>
        LongSecondary(new OutputOptions { SecondaryBases = withBases }, 5)[5].Should().Be($"{clip}{(2 * Pairs) + 1}N");

    [Fact]
    public void A_clip_too_long_for_one_operation_takes_two_in_the_CG_tag() =>
        LongSecondary(new OutputOptions(), BamRecord.LongestOperation + 5).Tag("CG").Should().StartWith("I,4294967284,84,16,");

    private static Row LongSecondary(OutputOptions options, int clip)
    {
        var catalog = new SequenceCatalog();
        catalog.Add("chr"u8, 100_000);
        var chain = new Chain { QueryStart = clip, QueryEnd = clip + Pairs + 1, TargetEnd = (2 * Pairs) + 1 };
        Hit hit = new Hit { Parent = new Hit() }.Estimate(chain, 0, chain.QueryEnd);
        for (int i = 0; i <= 2 * Pairs; i++)
            hit.Cigar.Append(i % 2 == 0 ? CigarKind.Match : CigarKind.Deletion, 1);
        byte[] bases = GC.AllocateUninitializedArray<byte>(hit.QueryEnd);
        bases.AsSpan(clip).Fill((byte)'A');

        var text = new TextBuffer();
        new SamWriter(catalog, null!, options with { LongCigarInTag = true })
            .Write(new MappedRead(new SequenceRecord("r"u8, [], bases, []), [hit], 0), text);
        return new Row(Encoding.ASCII.GetString(text.Written).Split('\t'));
    }
}
