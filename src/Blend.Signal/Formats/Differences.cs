using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Blend.Signal.Formats;

/// <summary>The zigzag codes 0, 1, 2, 3 stand for the differences 0, −1, 1, −2. All sums wrap at 16 bits.</summary>
internal static class Differences
{
    public static short Unzigzag(uint code) => (short)((code >> 1) ^ (0 - (code & 1)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<short> Unzigzag(Vector128<short> codes) => (codes >>> 1) ^ ((codes << 15) >> 15);

    /// <summary>Replaces each difference by the sum of all up to it.</summary>
    public static void Sum(Span<short> values)
    {
        Vector128<short> before = Vector128<short>.Zero;
        foreach (ref Vector128<short> vector in MemoryMarshal.Cast<short, Vector128<short>>(values))
        {
            Vector128<short> sums = vector;
            sums += (sums.AsUInt64() << 16).AsInt16();
            sums += (sums.AsUInt64() << 32).AsInt16();
            sums += Vector128.Shuffle(sums, Vector128.Create(-1, -1, -1, -1, 3, 3, 3, 3));
            vector = sums + before;
            before += Vector128.Shuffle(sums, Vector128.Create((short)7));
        }
        short sum = before[0];
        foreach (ref short value in values[(values.Length & -Vector128<short>.Count)..])
            value = sum += value;
    }
}
