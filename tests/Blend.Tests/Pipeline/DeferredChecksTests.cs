using Blend.Pipeline;

namespace Blend.Tests.Pipeline;

public class DeferredChecksTests
{
    [Fact]
    public void EachPieceIsCheckedOnceAndAFailedOneStaysPending()
    {
        const int Pieces = 130, Damaged = 64;
        List<int> seen = [];
        bool isMended = false;
        var checks = new DeferredChecks(Pieces, piece =>
            seen.Add(piece != Damaged || isMended ? piece : throw new BlendException("damaged")));
        int[] sound = [.. Enumerable.Range(0, Pieces).Where(piece => piece != Damaged)];

        Array.ForEach([.. sound, .. sound], checks.Ensure);
        checks.Invoking(pending => pending.Ensure(Damaged)).Should().Throw<BlendException>();
        seen.Should().Equal(sound);
        (checks.HasPassed(Damaged), checks.ArePending).Should().Be((false, true));

        isMended = true;
        checks.EnsureAll(threads: 1);
        (seen.Count, checks.ArePending).Should().Be((Pieces, false));
    }
}
