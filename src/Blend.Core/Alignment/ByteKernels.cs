using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.Intrinsics.Vector256;

namespace Blend.Alignment;

/// <summary>
/// Fills a <see cref="ByteBand"/> by Gotoh's recurrence, an odd and an even anti-diagonal at a time. Into an odd one, backward
/// gaps stay in their lane and forward gaps come from the lane above; into an even one, forward gaps stay and backward
/// gaps come from the lane below. In a band of one vector, the penalties must be <see cref="Penalties.ForGlobal"/>.
/// </summary>
internal sealed unsafe class ByteKernels(PaddedPair pair, Penalties penalties)
{
    /// <summary>The lanes of the narrowest band, whose kernel knows only the short gap piece.</summary>
    public const int NarrowLanes = 16;

    public const int VectorLanes = 32;

    private const int PairsInBlock = ByteBand.BlockLength / 2;
    private const int GapStates = 4;

    private readonly Vector256<byte> _table = Create(penalties.ColumnTable);
    private readonly Vector256<byte> _shortOpen = Saturated(penalties.ShortOpen);
    private readonly Vector256<byte> _longOpen = Saturated(penalties.LongOpen);
    private readonly Vector256<byte> _shortForward = Saturated(penalties.ShortForward);
    private readonly Vector256<byte> _longForward = Saturated(penalties.LongForward);
    private readonly Vector256<byte> _shortBackward = Saturated(penalties.ShortBackward);
    private readonly Vector256<byte> _longBackward = Saturated(penalties.LongBackward);
    private PinnedScratch _cells;
    private PinnedScratch _gaps;

    /// <summary>Fills a band of <see cref="NarrowLanes"/> or a multiple of <see cref="VectorLanes"/>.</summary>
    public ByteBand Fill(int lanes, int surplus)
    {
        var band = new ByteBand(pair, lanes, surplus, ref _cells);
        if (lanes == NarrowLanes)
            FillNarrow(band);
        else if (lanes == VectorLanes)
            FillOneVector(band);
        else
            FillVectors(band);
        return band;
    }

    private static Vector256<byte> Saturated(int penalty) => Create(byte.CreateSaturating(penalty));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<byte> Diagonal(Vector256<byte> before, Vector256<byte> table, byte* rows, byte* columns) =>
        SubtractSaturate(before, ByteLanes.LookUp(table, Load(rows) ^ Load(columns)));

    // Each step waits for the one before, and half a vector shifts in a quarter of the time that a whole one takes.
    private void FillNarrow(in ByteBand band)
    {
        Vector128<byte> table = _table.GetLower(), open = _shortOpen.GetLower();
        Vector128<byte> forwardStep = _shortForward.GetLower(), backwardStep = _shortBackward.GetLower();
        byte* rows = band.FirstRows(pair), columns = band.FirstColumns(pair), cells = band.Cells;
        int* ceiling = band.Ceilings + 1;
        Vector128<byte> even = Vector128.Equals(Vector128<byte>.Indices, Vector128.Create((byte)(-band.LowestDiagonal / 2)));
        Vector128<byte> odd = default, forward = default, backward = default;
        for (int left = band.StepPairs; ; ceiling++)
        {
            for (byte* end = rows + Math.Min(left, PairsInBlock); rows < end; rows++, columns--, cells += 2 * NarrowLanes)
            {
                Vector128<byte> bases = Vector128.Load(rows);
                Vector128<byte> opened = Vector128.SubtractSaturate(even, open);
                forward = ByteLanes.ShiftDown(Vector128.SubtractSaturate(Vector128.Max(forward, opened), forwardStep));
                backward = Vector128.SubtractSaturate(Vector128.Max(backward, opened), backwardStep);
                odd = Vector128.SubtractSaturate(odd, ByteLanes.LookUp(table, bases ^ Vector128.Load(columns)));
                odd = Vector128.Max(Vector128.Max(odd, backward), forward);
                odd.Store(cells + NarrowLanes);

                opened = Vector128.SubtractSaturate(odd, open);
                backward = ByteLanes.ShiftUp(Vector128.SubtractSaturate(Vector128.Max(backward, opened), backwardStep));
                forward = Vector128.SubtractSaturate(Vector128.Max(forward, opened), forwardStep);
                even = Vector128.SubtractSaturate(even, ByteLanes.LookUp(table, bases ^ Vector128.Load(columns - 1)));
                even = Vector128.Max(Vector128.Max(even, forward), backward);
                even.Store(cells + (2 * NarrowLanes));
            }
            if ((left -= PairsInBlock) <= 0)
                return;

            byte headroom = ByteLanes.Headroom(Vector128.Max(odd, even));
            ceiling[1] = ceiling[0] + headroom;
            Vector128<byte> lift = Vector128.Create(headroom);
            (odd, even, forward, backward) = (odd + lift, even + lift, forward + lift, backward + lift);
        }
    }

    private void FillOneVector(in ByteBand band)
    {
        Vector256<byte> table = _table, shortOpen = _shortOpen, longOpen = _longOpen;
        Vector256<byte> forwardStep = _shortForward, backwardStep = _shortBackward, longBackwardStep = _longBackward;
        byte* rows = band.FirstRows(pair), columns = band.FirstColumns(pair), cells = band.Cells;
        int* ceiling = band.Ceilings + 1;
        Vector256<byte> even = Vector256.Equals(Vector256<byte>.Indices, Create((byte)(-band.LowestDiagonal / 2)));
        Vector256<byte> odd = default, forward = default, backward = default, longForward = default, longBackward = default;
        for (int left = band.StepPairs; ; ceiling++)
        {
            for (byte* end = rows + Math.Min(left, PairsInBlock); rows < end; rows++, columns--, cells += 2 * VectorLanes)
            {
                Vector256<byte> opened = SubtractSaturate(even, shortOpen), longOpened = SubtractSaturate(even, longOpen);
                longForward = ByteLanes.ShiftDown(Max(longForward, longOpened), default);
                forward = ByteLanes.ShiftDown(SubtractSaturate(Max(forward, opened), forwardStep), default);
                backward = SubtractSaturate(Max(backward, opened), backwardStep);
                longBackward = SubtractSaturate(Max(longBackward, longOpened), longBackwardStep);
                odd = Max(Max(Max(Diagonal(odd, table, rows, columns), Max(backward, longBackward)), longForward), forward);
                odd.Store(cells + VectorLanes);

                (opened, longOpened) = (SubtractSaturate(odd, shortOpen), SubtractSaturate(odd, longOpen));
                longBackward = ByteLanes.ShiftUp(SubtractSaturate(Max(longBackward, longOpened), longBackwardStep), default);
                backward = ByteLanes.ShiftUp(SubtractSaturate(Max(backward, opened), backwardStep), default);
                forward = SubtractSaturate(Max(forward, opened), forwardStep);
                longForward = Max(longForward, longOpened);
                even = Max(Max(Max(Diagonal(even, table, rows, columns - 1), Max(forward, longForward)), longBackward), backward);
                even.Store(cells + (2 * VectorLanes));
            }
            if ((left -= PairsInBlock) <= 0)
                return;

            byte headroom = ByteLanes.Headroom(Max(odd, even));
            ceiling[1] = ceiling[0] + headroom;
            Vector256<byte> lift = Create(headroom);
            (odd, even, forward, backward) = (odd + lift, even + lift, forward + lift, backward + lift);
            (longForward, longBackward) = (longForward + lift, longBackward + lift);
        }
    }

    private void FillVectors(in ByteBand band)
    {
        nint lanes = band.Lanes;
        int stateBytes = GapStates * band.Lanes;
        byte* gaps = _gaps.Take(stateBytes + (2 * lanes)), lifted = gaps + stateBytes;
        new Span<byte>(gaps, stateBytes).Clear();
        byte* rows = band.FirstRows(pair), columns = band.FirstColumns(pair), cells = band.Cells + lanes;
        byte* previous = band.Cells - lanes;
        int* ceiling = band.Ceilings + 1;
        for (int left = band.StepPairs; ; ceiling++)
        {
            int pairs = Math.Min(left, PairsInBlock);
            FillBlock(rows, columns, previous, cells, gaps, lanes, pairs);
            if ((left -= PairsInBlock) <= 0)
                return;
            rows += pairs;
            columns -= pairs;
            cells += 2 * pairs * lanes;

            // The stored cells belong to the old ceiling, so the next block starts from a lifted copy.
            previous = cells - (2 * lanes);
            Vector256<byte> highest = default;
            for (nint lane = 0; lane < 2 * lanes; lane += VectorLanes)
                highest = Max(highest, Load(previous + lane));
            byte headroom = ByteLanes.Headroom(highest);
            ceiling[1] = ceiling[0] + headroom;
            for (nint lane = 0; lane < 2 * lanes; lane += VectorLanes)
                (Load(previous + lane) + Create(headroom)).Store(lifted + lane);
            for (nint lane = 0; lane < stateBytes; lane += VectorLanes)
                (Load(gaps + lane) + Create(headroom)).Store(gaps + lane);
            previous = lifted;
        }
    }

    // The gap states of each vector lie together: short and long forward, then short and long backward.
    private void FillBlock(byte* rows, byte* columns, byte* previous, byte* cells, byte* gaps, nint lanes, int pairs)
    {
        Vector256<byte> table = _table, shortOpen = _shortOpen, longOpen = _longOpen;
        Vector256<byte> forwardStep = _shortForward, backwardStep = _shortBackward, longBackwardStep = _longBackward;
        Vector256<byte> longForwardStep = _longForward;
        for (byte* end = rows + pairs; rows < end; rows++, previous = cells, cells += 2 * lanes)
        {
            byte* lastEven = previous + lanes;
            Vector256<byte> carry = default, longCarry = default;
            for (nint lane = lanes - VectorLanes; lane >= 0; lane -= VectorLanes)
            {
                var state = (Vector256<byte>*)(gaps + (GapStates * lane));
                Vector256<byte> even = Load(lastEven + lane);
                Vector256<byte> opened = SubtractSaturate(even, shortOpen), longOpened = SubtractSaturate(even, longOpen);
                Vector256<byte> leaving = SubtractSaturate(Max(opened, state[0]), forwardStep);
                Vector256<byte> longLeaving = SubtractSaturate(Max(longOpened, state[1]), longForwardStep);
                Vector256<byte> forward = ByteLanes.ShiftDown(leaving, carry);
                Vector256<byte> longForward = ByteLanes.ShiftDown(longLeaving, longCarry);
                Vector256<byte> backward = SubtractSaturate(Max(opened, state[2]), backwardStep);
                Vector256<byte> longBackward = SubtractSaturate(Max(longOpened, state[3]), longBackwardStep);
                (carry, longCarry) = (leaving, longLeaving);
                Vector256<byte> best = Diagonal(Load(previous + lane), table, rows + lane, columns + lane);
                Max(Max(Max(best, Max(backward, longBackward)), longForward), forward).Store(cells + lane);
                state[0] = forward;
                state[1] = longForward;
                state[2] = backward;
                state[3] = longBackward;
            }

            columns--;
            byte* nextEven = cells + lanes;
            carry = longCarry = default;
            for (nint lane = 0; lane < lanes; lane += VectorLanes)
            {
                var state = (Vector256<byte>*)(gaps + (GapStates * lane));
                Vector256<byte> odd = Load(cells + lane);
                Vector256<byte> opened = SubtractSaturate(odd, shortOpen), longOpened = SubtractSaturate(odd, longOpen);
                Vector256<byte> leaving = SubtractSaturate(Max(opened, state[2]), backwardStep);
                Vector256<byte> longLeaving = SubtractSaturate(Max(longOpened, state[3]), longBackwardStep);
                Vector256<byte> backward = ByteLanes.ShiftUp(leaving, carry);
                Vector256<byte> longBackward = ByteLanes.ShiftUp(longLeaving, longCarry);
                Vector256<byte> forward = SubtractSaturate(Max(opened, state[0]), forwardStep);
                Vector256<byte> longForward = SubtractSaturate(Max(longOpened, state[1]), longForwardStep);
                (carry, longCarry) = (leaving, longLeaving);
                Vector256<byte> best = Diagonal(Load(lastEven + lane), table, rows + lane, columns + lane);
                Max(Max(Max(best, Max(forward, longForward)), backward), longBackward).Store(nextEven + lane);
                state[0] = forward;
                state[1] = longForward;
                state[2] = backward;
                state[3] = longBackward;
            }
        }
    }
}
