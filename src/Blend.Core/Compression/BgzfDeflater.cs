using Blend.Compression.Deflate;
using Blend.Platform;

namespace Blend.Compression;

/// <summary>What a section of bytes holds, which tells how its repeats are best sought.</summary>
internal enum Content
{
    Mixed,
    Bases,
    Qualities,
}

/// <summary>Bytes of one kind, from the end of the section before up to <paramref name="End"/>.</summary>
internal readonly record struct Section(int End, Content Content);

/// <summary>
/// Compresses bytes into BGZF blocks. Each section gets Huffman codes of its own: packed bases and qualities use different bytes, and
/// one code for both would spend a bit on each byte to tell which it is. One instance serves one thread.
/// </summary>
/// <param name="level">From 0, which only stores, to 9.</param>
internal sealed class BgzfDeflater(int level)
{
    /// <summary>Leaves room for data that does not shrink, which is stored with a few bytes added.</summary>
    public const int BlockContent = 0xFF00;

    public const int UsualLevel = 5, HighestLevel = 9;

    private const int LengthOffset = 16, StoredOverhead = 5, Tireless = 16, FarMatchBits = 22;

    private readonly MatchFinder _finder = new();
    private readonly BlockWriter _writer = new();
    private readonly List<Section> _inBlock = [];
    private Scratch<byte> _body;

    // The earlier places that are compared for each match, by level.
    private static ReadOnlySpan<byte> Tries => [0, 1, 2, 3, 5, 8, 16, 32, 96, 255];

    /// <summary>Appends a block for each <see cref="BlockContent"/> bytes. Those after the last section are mixed.</summary>
    public void Deflate(ReadOnlySpan<byte> bytes, TextBuffer blocks, ReadOnlySpan<Section> sections = default)
    {
        for (int start = 0; start < bytes.Length; start += BlockContent)
        {
            ReadOnlySpan<byte> content = bytes[start..Math.Min(bytes.Length, start + BlockContent)];
            _inBlock.Clear();
            for (; sections is [Section first, ..] && first.End < start + content.Length; sections = sections[1..])
            {
                if (first.End > start)
                    _inBlock.Add(first with { End = first.End - start });
            }
            _inBlock.Add(new Section(content.Length, sections.IsEmpty ? Content.Mixed : sections[0].Content));

            ReadOnlySpan<byte> body = Compress(content);
            int lastOffset = LengthOffset + sizeof(ushort) + body.Length + Gzip.TrailerLength - 1;
            blocks.Append(Bgzf.EndBlock[..LengthOffset]).AppendBinary(lastOffset, sizeof(ushort)).Append(body)
                .AppendBinary(ContentSum.Of(content).Crc).AppendBinary(content.Length);
        }
    }

    private unsafe ReadOnlySpan<byte> Compress(ReadOnlySpan<byte> content)
    {
        // No section comes out longer than it would be stored.
        Span<byte> body = _body.Take(content.Length + ((StoredOverhead + 1) * _inBlock.Count));
        fixed (byte* start = body)
        {
            var output = new BitWriter(start);
            if (level > 0)
                WriteSections(content, ref output);
            if (level == 0 || output.End - start > content.Length + StoredOverhead)
            {
                output = new BitWriter(start);
                BlockWriter.WriteStored(content, isLast: true, ref output);
            }
            return body[..(int)(output.End - start)];
        }
    }

    private void WriteSections(ReadOnlySpan<byte> content, ref BitWriter output)
    {
        _finder.Clear();
        int from = 0;
        foreach ((int end, Content kind) in _inBlock)
        {
            MatchSearch search = SearchFor(kind, ByteCounts.BitsPerByte(content[from..end]));
            _writer.Write(content[from..end], _finder.Find(content[..end], from, search), end == content.Length, ref output);
            from = end;
        }
    }

    // Overlapping reads share long runs of bases, which may start anywhere. Qualities repeat only near by, or not at all, and their
    // key is the shortest match that could pay.
    private MatchSearch SearchFor(Content content, float literalBits) => content switch
    {
        Content.Bases => new MatchSearch(8, Tries[level], level == 1 ? 6 : Tireless, literalBits),
        Content.Qualities => new MatchSearch(Math.Clamp(1 + (int)(FarMatchBits / literalBits), 4, 8), Tries[level], 2 + level, literalBits),
        _ => new MatchSearch(5, Tries[level], 5 + level, literalBits),
    };
}
