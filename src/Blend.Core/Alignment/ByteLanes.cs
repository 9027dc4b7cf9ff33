using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Blend.Alignment;

/// <summary>
/// Operations on byte lanes that the portable vector API lacks, each with a fallback that gives the same result.
/// </summary>
internal static class ByteLanes
{
    /// <summary>Looks up indices, each below 16, in a table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> LookUp(Vector128<byte> table, Vector128<byte> indices) =>
        Avx2.IsSupported ? Ssse3.Shuffle(table, indices) : Vector128.Shuffle(table, indices);

    /// <summary>Looks up indices, each below 16, in a table that fills both halves of a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<byte> LookUp(Vector256<byte> table, Vector256<byte> indices) => Avx2.IsSupported
        ? Avx2.Shuffle(table, indices)
        : Vector256.Create(LookUp(table.GetLower(), indices.GetLower()), LookUp(table.GetLower(), indices.GetUpper()));

    /// <summary>Moves every lane up by one, with zero into the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> ShiftUp(Vector128<byte> lanes) => Avx2.IsSupported
        ? Sse2.ShiftLeftLogical128BitLane(lanes, 1)
        : Vector128.Shuffle(lanes, Vector128.Create(255, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14));

    /// <summary>Moves every lane down by one, with zero into the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> ShiftDown(Vector128<byte> lanes) => Avx2.IsSupported
        ? Sse2.ShiftRightLogical128BitLane(lanes, 1)
        : Vector128.Shuffle(lanes, Vector128.Create(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 255));

    /// <summary>Moves every lane up by one, with the last lane of <paramref name="below"/> into the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<byte> ShiftUp(Vector256<byte> lanes, Vector256<byte> below) => Avx2.IsSupported
        ? Avx2.AlignRight(lanes, Avx2.Permute2x128(below, lanes, 0x21), 15)
        : Vector256.Create(
            ShiftUp(lanes.GetLower()).WithElement(0, below.GetElement(31)),
            ShiftUp(lanes.GetUpper()).WithElement(0, lanes.GetElement(15)));

    /// <summary>Moves every lane down by one, with the first lane of <paramref name="above"/> into the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<byte> ShiftDown(Vector256<byte> lanes, Vector256<byte> above) => Avx2.IsSupported
        ? Avx2.AlignRight(Avx2.Permute2x128(lanes, above, 0x21), lanes, 1)
        : Vector256.Create(
            ShiftDown(lanes.GetLower()).WithElement(15, lanes.GetElement(16)),
            ShiftDown(lanes.GetUpper()).WithElement(15, above.GetElement(0)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<ushort> Widen(Vector128<byte> lanes) => Avx2.IsSupported
        ? Avx2.ConvertToVector256Int16(lanes).AsUInt16()
        : Vector256.Create(Vector128.WidenLower(lanes), Vector128.WidenUpper(lanes));

    /// <summary>How much can be added to every lane without overflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static byte Headroom(Vector128<byte> lanes)
    {
        Vector128<byte> room = ~lanes;
        return (byte)Least(Vector128.Min(room, (room.AsUInt16() >>> 8).AsByte()).AsUInt16());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static byte Headroom(Vector256<byte> lanes) => Headroom(Vector128.Max(lanes.GetLower(), lanes.GetUpper()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ushort Least(Vector128<ushort> lanes)
    {
        if (Avx2.IsSupported)
            return Sse41.MinHorizontal(lanes).ToScalar();
        ushort least = ushort.MaxValue;
        for (int i = 0; i < Vector128<ushort>.Count; i++)
            least = Math.Min(least, lanes[i]);
        return least;
    }
}
