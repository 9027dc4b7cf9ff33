using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Blend.Compression.Deflate.DeflateFormat;

namespace Blend.Compression.Deflate;

internal enum InflateStop
{
    /// <summary>It came to where it was asked to stop.</summary>
    Done,
    NeedsInput,
    NeedsRoom,
    Corrupt,
}

/// <summary>
/// Inflates DEFLATE (RFC 1951) from one buffer to another. When either runs out, it can go on with others: the input must then hold
/// the bits from <see cref="Position"/> on, and the output must start with the window of symbols that came before.
/// </summary>
/// <remarks>Symbols are bytes, or 16 bits wide for a caller that needs more values to stand for a window that it lacks.</remarks>
internal sealed class Inflater
{
    // The number that the end of a block decodes to. No match is this short.
    private const int EndMark = 1;

    // A table of steps takes as long to build as so many symbols take without it. Some writers end a block at every read.
    private const int SymbolsWorthSteps = 1000;

    private static readonly CodeEntry[] LiteralMeanings =
    [
        .. Enumerable.Range(0, EndOfBlock).Select(CodeEntry.Literal), CodeEntry.Number((EndMark, 0)), .. Lengths.Select(CodeEntry.Number),
        default, default,
    ];

    private static readonly CodeEntry[] DistanceMeanings = [.. Distances.Select(CodeEntry.Number), default, default];

    private readonly HuffmanCode _literals = new(StepTable.Bits, LiteralMeanings);
    private readonly HuffmanCode _distances = new(StepKernel.DistanceBits, DistanceMeanings);
    private readonly CodeLengths _lengths = new();
    private readonly StepTable _steps = new();
    private BlockKind _kind;
    private long _position;
    private int _storedLeft;
    private bool _isLastBlock, _hasFixedCodes, _hasSteps;

    // The output that the present codes have given, and the symbols that they may yet decode without steps.
    private long _outputOfCodes;
    private int _plainLeft;

    /// <summary>The next bit of the input.</summary>
    public long Position { get => _position; set => _position = value; }

    public bool IsInBlock { get; private set; }

    public bool HasEnded => _isLastBlock && !IsInBlock;

    public void StartAt(long position) => (_position, IsInBlock, _isLastBlock) = (position, false, false);

    /// <summary>Inflates to the end of the stream, and then moves on to a whole byte.</summary>
    public InflateStop InflateAll(ReadOnlySpan<byte> input, Span<byte> output, ref int length)
    {
        InflateStop stop = InflateStop.Done;
        while (stop == InflateStop.Done && !HasEnded)
            stop = InflateBlock(input, output, ref length);
        return stop;
    }

    /// <summary>Inflates to the end of a block, after the first <paramref name="length"/> symbols of the output.</summary>
    public InflateStop InflateBlock<T>(ReadOnlySpan<byte> input, Span<T> output, ref int length)
        where T : unmanaged, IBinaryInteger<T>
    {
        if (!IsInBlock && ReadHeader(input) is not InflateStop.Done and var failure)
            return failure;
        int before = length;
        InflateStop stop = _kind == BlockKind.Stored ? CopyStored(input, output, ref length) : Decode(input, output, ref length);
        _outputOfCodes += length - before;
        IsInBlock = stop != InflateStop.Done;
        if (HasEnded)
            _position = (_position + 7) & ~7;
        return stop;
    }

    private InflateStop ReadHeader(ReadOnlySpan<byte> input)
    {
        var bits = new BitReader(input, _position);
        bool isLast = bits.Take(1) == 1, isSound;
        _kind = (BlockKind)bits.Take(2);
        if (_kind == BlockKind.Stored)
        {
            bits.SkipToByte();
            _storedLeft = bits.Take(16);
            isSound = (ushort)~_storedLeft == bits.Take(16);
        }
        else
        {
            isSound = _kind == BlockKind.FixedCodes ? UseFixedCodes()
                : _kind == BlockKind.OwnCodes && _lengths.TryRead(ref bits) && TryBuildCodes();
        }
        if (bits.IsPastEnd || !isSound)
            return bits.IsPastEnd ? InflateStop.NeedsInput : InflateStop.Corrupt;
        (_position, _isLastBlock) = (bits.Position, isLast);
        return InflateStop.Done;
    }

    private bool UseFixedCodes()
    {
        if (_hasFixedCodes)
            return true;
        _lengths.UseFixed();
        return _hasFixedCodes = TryBuildCodes();
    }

    private bool TryBuildCodes()
    {
        // A long block is likely to be followed by another, which gets its steps at once.
        _plainLeft = _outputOfCodes > 2 * SymbolsWorthSteps ? 0 : SymbolsWorthSteps;
        _outputOfCodes = 0;
        _hasFixedCodes = false;
        _hasSteps = false;
        return _literals.TryBuild(_lengths.Literals) && _distances.TryBuild(_lengths.Distances);
    }

    private InflateStop CopyStored<T>(ReadOnlySpan<byte> input, Span<T> output, ref int length)
        where T : unmanaged, IBinaryInteger<T>
    {
        ReadOnlySpan<byte> ahead = input[(int)(_position >> 3)..];
        int count = Math.Min(_storedLeft, Math.Min(ahead.Length, output.Length - length));
        Span<T> copy = output.Slice(length, count);
        if (typeof(T) == typeof(byte))
        {
            ahead[..count].CopyTo(MemoryMarshal.AsBytes(copy));
        }
        else
        {
            for (int i = 0; i < copy.Length; i++)
                copy[i] = T.CreateTruncating(ahead[i]);
        }
        (_position, _storedLeft, length) = (_position + (8L * count), _storedLeft - count, length + count);
        return _storedLeft == 0 ? InflateStop.Done : count == ahead.Length ? InflateStop.NeedsInput : InflateStop.NeedsRoom;
    }

    // Without steps, and each time the kernel stops, one symbol is decoded with every check.
    private InflateStop Decode<T>(ReadOnlySpan<byte> input, Span<T> output, ref int length)
        where T : unmanaged, IBinaryInteger<T>
    {
        while (true)
        {
            if (!_hasSteps && _plainLeft-- == 0)
            {
                _steps.Build(_literals, _distances.Table);
                _hasSteps = true;
            }
            if (_hasSteps)
                StepKernel.Run(_steps.Steps, _distances.Table, input, ref _position, output, ref length);
            var bits = new BitReader(input, _position);
            CodeEntry entry = Take(_literals, ref bits, out int number);
            int count = entry.IsLiteral ? 1 : number, distance = 0;
            if (count >= ShortestMatch)
                Take(_distances, ref bits, out distance);
            if (bits.IsPastEnd)
                return InflateStop.NeedsInput;
            if (!entry.IsLiteral && number == EndMark)
            {
                _position = bits.Position;
                return InflateStop.Done;
            }
            if (!entry.IsLiteral && (distance == 0 || distance > length))
                return InflateStop.Corrupt;
            if (count > output.Length - length)
                return InflateStop.NeedsRoom;

            if (entry.IsLiteral)
                output[length] = T.CreateTruncating(number);
            else
                Repeat(output[(length - distance)..(length + count)], distance);
            (_position, length) = (bits.Position, length + count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static CodeEntry Take(HuffmanCode code, ref BitReader bits, out int number)
    {
        ulong ahead = bits.Peek();
        CodeEntry entry = code.Decode(ahead);
        number = entry.NumberIn(ahead);
        bits.Skip(entry.BitCount);
        return entry;
    }

    private static void Repeat<T>(Span<T> symbols, int period)
    {
        for (int at = period; at < symbols.Length; at++)
            symbols[at] = symbols[at - period];
    }
}
