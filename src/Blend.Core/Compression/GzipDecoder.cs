using System.Numerics;
using Blend.Compression.Deflate;

namespace Blend.Compression;

/// <summary>Where in the output a gzip member ended, and what its trailer states.</summary>
internal readonly record struct MemberEnd(int Offset, ContentSum Stated);

/// <summary>Walks through gzip members and their padding. Like an <see cref="Inflater"/>, it can stop and go on.</summary>
internal sealed class GzipDecoder
{
    private readonly Inflater _inflater = new();

    /// <summary>The next bit of the input.</summary>
    public long Position { get => _inflater.Position; set => _inflater.Position = value; }

    public bool IsInMember { get; private set; }

    /// <summary>Whether it stopped as corrupt because something else than gzip follows a member.</summary>
    public bool MetGarbage { get; private set; }

    public void StartAtBlock(long position)
    {
        _inflater.StartAt(position);
        (IsInMember, MetGarbage) = (true, false);
    }

    public bool IsAtBlock(long position) => Position == position && IsInMember && !_inflater.IsInBlock && !_inflater.HasEnded;

    /// <summary>Decodes up to the first border of a block or member at bit <paramref name="limit"/> or later.</summary>
    public InflateStop Decode<T>(ReadOnlySpan<byte> input, long limit, Span<T> output, ref int length, List<MemberEnd> ends)
        where T : unmanaged, IBinaryInteger<T>
    {
        InflateStop stop = InflateStop.Done;
        while (stop == InflateStop.Done && (Position < limit || _inflater.IsInBlock))
        {
            ReadOnlySpan<byte> ahead = input[(int)(Position >> 3)..];
            stop = !IsInMember ? ReadHeader(ahead)
                : _inflater.HasEnded ? ReadTrailer(ahead, length, ends)
                : _inflater.InflateBlock(input, output, ref length);
        }
        return stop;
    }

    private InflateStop ReadHeader(ReadOnlySpan<byte> ahead)
    {
        if (ahead.Length - ahead.TrimStart(Gzip.Padding).Length is > 0 and int padding)
        {
            Position += 8L * padding;
            return InflateStop.Done;
        }
        MetGarbage = !ahead.StartsWith(Gzip.Magic) && !Gzip.Magic.StartsWith(ahead);
        int length = MetGarbage ? -1 : Gzip.MeasureHeader(ahead);
        if (length <= 0)
            return length == 0 ? InflateStop.NeedsInput : InflateStop.Corrupt;
        StartAtBlock(Position + (8L * length));
        return InflateStop.Done;
    }

    private InflateStop ReadTrailer(ReadOnlySpan<byte> ahead, int length, List<MemberEnd> ends)
    {
        if (ahead.Length < Gzip.TrailerLength)
            return InflateStop.NeedsInput;
        ends.Add(new MemberEnd(length, ContentSum.Read(ahead)));
        Position += 8 * Gzip.TrailerLength;
        IsInMember = false;
        return InflateStop.Done;
    }
}
