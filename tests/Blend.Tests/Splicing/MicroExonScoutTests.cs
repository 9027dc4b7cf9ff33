using Blend.Splicing;
using CsCheck;

namespace Blend.Tests.Splicing;

public class MicroExonScoutTests
{
    private const byte A = 0, G = 2, T = 3;

    [Fact]
    public void It_lists_what_a_plain_edit_distance_does() =>
        Gen.Select(Gen.Byte[0, 3].Array[20, 63], Gen.Byte[0, 3].Array[300], Gen.Int[5, 16], Gen.Int[0, 20], Gen.Int[0, 20])
            .Check(200, sample =>
            {
                (byte[] query, byte[] intron, int length, int lost, int changed) = sample;
                byte[] exon = [.. query.Take(length).Select((code, i) => i == changed ? A : code).Where((_, i) => i != lost)];
                byte[] target = [.. intron[..150], A, G, .. exon, G, T, .. intron[150..]];
                List<(int Start, int End)> found = [];
                MicroExonScout.Search(query, target, 0, target.Length, GeneStrand.Plus, found);
                found.Select(window => window.Start + 1).Should().Equal(Enumerable.Range(2, target.Length - 2)
                    .Where(start => (target[start - 2], target[start - 1]) == (A, G) && MayBeExon(query, target[start..])));
            });

    private static bool MayBeExon(byte[] query, byte[] target)
    {
        int[] distances = new int[query.Length + 1];
        for (int length = 1; length <= 14 && length + 2 <= target.Length; length++)
        {
            int[] next = new int[distances.Length];
            next[0] = length;
            for (int i = 1; i < next.Length; i++)
            {
                int mismatch = query[i - 1] == target[length - 1] ? 0 : 1;
                next[i] = Math.Min(distances[i - 1] + mismatch, Math.Min(distances[i], next[i - 1]) + 1);
            }
            distances = next;
            if ((length == 14 || (target[length], target[length + 1]) == (G, T)) && length >= 6 + (3 * distances.Min()))
                return true;
        }
        return false;
    }
}
