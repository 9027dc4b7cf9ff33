using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Blend.Signal.Events;

namespace Blend.Signal.Alignment;

/// <summary>The best end of an extension, as its score and the levels that it takes in on each side.</summary>
internal readonly record struct LevelExtension(int Score, int QueryLength, int TargetLength);

/// <summary>
/// Dynamic time warping from a pair of matching levels outwards, in a band that follows the best cell. Every step takes one
/// event, so no cell depends on another of its row, and a row is two vectors. One instance serves one thread.
/// </summary>
internal sealed class LevelExtender
{
    public const int Band = 32, Centre = Band / 2;

    /// <summary>After so many rows the best cell is found, and the band is moved to it.</summary>
    public const int RowsPerCheck = 8;

    private const short Unreachable = -16_000;

    // The band's scores, with unreachable cells on both sides.
    private readonly short[] _row = [.. Enumerable.Repeat(Unreachable, 3 * Band)];
    private readonly sbyte[] _edge = new sbyte[Band];

    /// <summary>Extends from, and not including, a pair of positions. The direction is 1 or -1.</summary>
    public LevelExtension Extend(ReadOnlySpan<sbyte> query, int queryFrom, ReadOnlySpan<sbyte> target, int targetFrom, int direction)
    {
        ref short row = ref _row[Band];
        Vector256<short> slope = Vector256.Create(LevelScoring.Slope), outlier = Vector256.Create((short)-LevelScoring.Outlier);
        Vector256<short> stay = Vector256.Create(LevelScoring.Stay), skip = Vector256.Create(LevelScoring.Skip);
        _row.AsSpan(Band, Band).Fill(Unreachable);
        _row[Band + Centre] = 0;

        LevelExtension best = default;
        int rows = direction > 0 ? query.Length - 1 - queryFrom : queryFrom, origin = targetFrom - Centre, shift = direction, score = 0;
        for (int taken = 1; taken <= rows; taken++)
        {
            origin += shift;
            int level = query[queryFrom + (taken * direction)];
            (Vector256<short> low, Vector256<short> high) = Vector256.Widen(Load(target, origin));
            Vector256<short> levels = Vector256.Create((short)level), match = Vector256.Create((short)LevelScoring.MatchAt(level));
            low = Vector256.Max(match - (Vector256.Abs(low - levels) * slope), outlier);
            high = Vector256.Max(match - (Vector256.Abs(high - levels) * slope), outlier);
            low = Advance(ref Unsafe.Add(ref row, shift), direction, low, stay, skip);
            high = Advance(ref Unsafe.Add(ref row, shift + Centre), direction, high, stay, skip);
            shift = direction;
            if (taken % RowsPerCheck == 0 || taken == rows)
            {
                Vector256<short> top = BroadcastMax(Vector256.Max(low, high));
                uint isTop = Vector256.Equals(low, top).ExtractMostSignificantBits()
                    | (Vector256.Equals(high, top).ExtractMostSignificantBits() << 16);
                int lane = (int)uint.TrailingZeroCount(isTop);
                score += top.ToScalar();
                int reached = Math.Clamp(origin + lane, 0, target.Length - 1);
                if (score > best.Score)
                    best = new LevelExtension(score, taken, Math.Max(0, (reached - targetFrom) * direction));
                else if (best.Score - score > LevelScoring.Drop)
                    break;
                // Scores are kept relative to the best cell, so that they fit 16 bits at any length.
                low = Vector256.Max(low - top, Vector256.Create(Unreachable));
                high = Vector256.Max(high - top, Vector256.Create(Unreachable));
                shift += lane - Centre;
            }
            low.StoreUnsafe(ref row);
            high.StoreUnsafe(ref row, Centre);
        }
        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<short> Advance(
        ref short same, nint direction, Vector256<short> gain, Vector256<short> stay, Vector256<short> skip)
    {
        Vector256<short> moved = Vector256.LoadUnsafe(ref Unsafe.Subtract(ref same, 3 * direction)) - skip;
        moved = Vector256.Max(moved, Vector256.LoadUnsafe(ref Unsafe.Subtract(ref same, 2 * direction))) - skip;
        moved = Vector256.Max(moved, Vector256.LoadUnsafe(ref Unsafe.Subtract(ref same, direction)));
        return Vector256.Max(moved + gain, Vector256.LoadUnsafe(ref same) + Vector256.Min(gain, Vector256<short>.Zero) - stay);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<short> BroadcastMax(Vector256<short> values)
    {
        Vector128<short> top = Vector128.Max(values.GetLower(), values.GetUpper());
        top = Vector128.Max(top, Vector128.Shuffle(top.AsInt32(), Vector128.Create(2, 3, 0, 1)).AsInt16());
        top = Vector128.Max(top, Vector128.Shuffle(top.AsInt32(), Vector128.Create(1, 0, 3, 2)).AsInt16());
        return Vector256.Create(Math.Max(top[0], top[1]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<sbyte> Load(ReadOnlySpan<sbyte> target, int origin) => origin >= 0 && origin <= target.Length - Band
        ? Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(target), (nuint)origin)
        : Vector256.Create<sbyte>(CopyEdge(target, origin));

    private sbyte[] CopyEdge(ReadOnlySpan<sbyte> target, int origin)
    {
        for (int lane = 0; lane < Band; lane++)
            _edge[lane] = (uint)(origin + lane) < (uint)target.Length ? target[origin + lane] : Levels.Unknown;
        return _edge;
    }
}
