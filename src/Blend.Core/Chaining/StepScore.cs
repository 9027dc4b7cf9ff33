using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Blend.Seeding;

namespace Blend.Chaining;

/// <summary>
/// What one more anchor adds to a chain (Li, 2018): the bases that it newly covers, less 0.008·k·d + 0.5·log2(d + 1)
/// for an indel of d bases. Fixed-point arithmetic makes the scalar and vector forms agree to the bit.
/// </summary>
internal readonly struct StepScore(double seedLength)
{
    private const int FractionBits = 10;

    // A float's bits, less those of 1.0, are its piecewise linear log2 in units of 2^-23.
    private const int BitsOfOne = 0x3F800000, HalfLogShift = 23 + 1 - FractionBits;

    private readonly int _costPerBase = (int)Math.Round(0.008 * seedLength * (1 << FractionBits));

    /// <summary>An indel costs a chain in proportion to the length of its seeds, or for strobemers of their items.</summary>
    public static StepScore For(SeedOptions seeds, double gapCostScale) =>
        new((seeds.Kind == SeedKind.Strobemers ? seeds.ItemLength : seeds.LongestSeed) * gapCostScale);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Of(int targetStep, int queryStep, int span)
    {
        int shorter = Math.Min(targetStep, queryStep), indel = targetStep + queryStep - (2 * shorter);
        int halfLog = (BitConverter.SingleToInt32Bits(indel + 1) - BitsOfOne) >> HalfLogShift;
        return Math.Min(shorter, span) - (int)((((long)indel * _costPerBase) + halfLog) >> FractionBits);
    }

    /// <summary>The part of an indel's cost that grows with its length.</summary>
    public int CostOf(int length) => (int)(((long)length * _costPerBase) >> FractionBits);

    /// <summary>Eight steps at once, given each one's shorter side and its indel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<int> Of(Vector256<int> shorter, Vector256<int> indel, Vector256<int> span)
    {
        var halfLog = (Vector256.ConvertToSingle(indel + Vector256<int>.One).AsInt32() - Vector256.Create(BitsOfOne)) >> HalfLogShift;
        return Vector256.Min(shorter, span) - (((indel * _costPerBase) + halfLog) >> FractionBits);
    }
}
