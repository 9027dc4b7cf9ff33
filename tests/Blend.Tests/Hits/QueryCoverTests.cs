using Blend.Hits;
using CsCheck;

namespace Blend.Tests.Hits;

public class QueryCoverTests
{
    private const int Length = 120;

    private static readonly Gen<Interval> Stretches =
        Gen.Select(Gen.Int[0, 99], Gen.Int[1, 20], (start, size) => new Interval(start, start + size));

    [Fact]
    public void A_cover_agrees_with_a_mark_for_each_base() => Gen.Select(Stretches.Array[0, 12], Stretches).Check(300, item =>
    {
        (Interval[] added, Interval asked) = item;
        (QueryCover cover, bool[] marks, List<Interval> holes) = (new(), new bool[Length], []);
        foreach (Interval stretch in added)
        {
            cover.Add(stretch);
            marks.AsSpan(stretch.Start..stretch.End).Fill(true);
        }
        cover.ListHoles(Length, 1, holes);

        cover.Within(asked).Should().Be(marks[asked.Start..asked.End].Count(mark => mark));
        holes.SelectMany(hole => Enumerable.Range(hole.Start, hole.Length))
            .Should().Equal(Enumerable.Range(0, Length).Where(at => !marks[at]));
    });
}
