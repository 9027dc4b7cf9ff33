using System.Runtime.InteropServices;
using Blend.Compression;
using Blend.Platform;

namespace Blend.Sam;

/// <summary>Compresses BAM records, and tells the deflater where the bases and qualities of long reads lie. For one thread.</summary>
internal sealed class BamDeflater(int level)
{
    // Codes of their own cost some 40 bytes and a few microseconds for each field, which a shorter read does not earn back.
    private const int LongRead = 1000;

    private readonly BgzfDeflater _deflater = new(level);
    private readonly List<Section> _sections = [];

    public void Deflate(ReadOnlySpan<byte> records, TextBuffer blocks)
    {
        _sections.Clear();
        for (int start = 0; start < records.Length;)
        {
            var record = BamRecord.At(records, start);
            start += record.StoredLength;
            if (record.Length < LongRead)
                continue;
            int tags = start - record.Tags.Length, qualities = tags - record.Length;
            _sections.Add(new Section(qualities - ((record.Length + 1) / 2), Content.Mixed));
            _sections.Add(new Section(qualities, Content.Bases));
            _sections.Add(new Section(tags, Content.Qualities));
        }
        _deflater.Deflate(records, blocks, CollectionsMarshal.AsSpan(_sections));
    }
}
