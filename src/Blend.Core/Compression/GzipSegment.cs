using Blend.Files;
using Blend.Platform;

namespace Blend.Compression;

/// <summary>The compressed bytes that one thread inflates at a time: its own, and then the start of the next segment's.</summary>
internal sealed class GzipSegment
{
    /// <summary>Holds any header, and nearly always the rest of the block that the segment's own bytes end in.</summary>
    public const int Overlap = 72 << 10;

    private readonly TextBuffer _bytes = new();
    private long _offset;
    private bool _isUnread;

    public ReadOnlySpan<byte> Bytes => _bytes.Written;

    public long Number { get; private set; }

    public int OwnLength { get; private set; }

    public bool IsLast { get; private set; }

    /// <summary>The bit from which on blocks belong to the next segment.</summary>
    public long Limit => IsLast ? long.MaxValue : 8L * OwnLength;

    /// <summary>Takes the input's next bytes. Those of a file are read only by <see cref="Load"/>, which threads can do at once.</summary>
    public void Claim(InputBuffer input, long number, int ownLength)
    {
        _bytes.Clear();
        (Number, OwnLength, IsLast) = (number, ownLength, false);
        _isUnread = input.TryClaim(ownLength, Overlap, out _offset);
        if (_isUnread)
            return;
        _bytes.Truncate(input.ReadFully(_bytes.Extend(ownLength)));
        ReadOnlySpan<byte> ahead = input.Peek(Overlap);
        _bytes.Append(ahead[..Math.Min(ahead.Length, Overlap)]);
        if (ahead.Length < Overlap)
            (OwnLength, IsLast) = (_bytes.Length, true);
    }

    public void Load(InputBuffer input)
    {
        if (_isUnread)
            input.ReadAt(_offset, _bytes.Extend(OwnLength + Overlap));
    }
}
