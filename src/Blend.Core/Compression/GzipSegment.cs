using Blend.Files;
using Blend.Platform;

namespace Blend.Compression;

/// <summary>The compressed bytes that one thread inflates at a time: its own, and then the start of the next segment's.</summary>
internal sealed class GzipSegment
{
    /// <summary>Holds any header, and nearly always the rest of the block that the segment's own bytes end in.</summary>
    public const int Overlap = 72 << 10;

    private readonly TextBuffer _bytes = new();

    public ReadOnlySpan<byte> Bytes => _bytes.Written;

    public long Number { get; private set; }

    public int OwnLength { get; private set; }

    public bool IsLast { get; private set; }

    /// <summary>The bit from which on blocks belong to the next segment.</summary>
    public long Limit => IsLast ? long.MaxValue : 8L * OwnLength;

    public void Read(InputBuffer input, long number, int ownLength)
    {
        _bytes.Clear();
        _bytes.Truncate(input.ReadFully(_bytes.Extend(ownLength)));
        ReadOnlySpan<byte> ahead = input.Peek(Overlap);
        (Number, IsLast) = (number, ahead.Length < Overlap);
        _bytes.Append(ahead[..Math.Min(ahead.Length, Overlap)]);
        OwnLength = IsLast ? _bytes.Length : ownLength;
    }
}
