using System.IO.Hashing;
using Blend.Platform;
using Blend.Sam;
using Blend.Sequences;

namespace Blend.Diff;

/// <summary>The primary and supplementary records of a file, sorted by read, so that their order in the file does not matter.</summary>
internal sealed class MappingFile(AlignmentReader reader) : IDisposable
{
    private readonly AppendBuffer<Part> _parts = new();
    private AlignmentRecord? _next = reader.Next();
    private long _columns, _edits;

    public AlignmentReader Reader => reader;
    public Span<Part> Parts => _parts.Items.Slice(0, (int)_parts.Count);
    public long AlignedBases { get; private set; }
    public bool LacksCigars { get; private set; }

    /// <summary>Matches over columns, in the records that tell them.</summary>
    public double? Identity => _columns == 0 ? null : 1 - ((double)_edits / _columns);

    /// <summary>Mates share all but the low two bits, and so are sampled together.</summary>
    public static ulong KeyOf(ReadOnlySpan<byte> name) =>
        (XxHash3.HashToUInt64(MateNames.Stem(name)) & ~3ul) | (MateNames.Stem(name).Length < name.Length ? name[^1] & 3ul : 0);

    /// <summary>Reads a share of the reads. Their names are appended to <paramref name="names"/>, a line for each record.</summary>
    public void Load(double share, TemporaryFile? names)
    {
        for (var name = new TextBuffer(); _next is { } record; _next = reader.Next())
        {
            name.Clear();
            SamBits mate = record.Bits.HasFlag(SamBits.Paired) ? record.Bits & (SamBits.First | SamBits.Second) : 0;
            if (mate is SamBits.First or SamBits.Second)
                name.Append(MateNames.Stem(reader.Name)).Append(mate == SamBits.First ? "/1"u8 : "/2"u8);
            else
                name.Append(reader.Name);
            ulong key = KeyOf(name.Written);
            if (record.Bits.HasFlag(SamBits.Secondary) || key >> 11 >= share * (1L << 53))
                continue;
            names?.Append(name.Append('\n').Written);
            Add(key, record);
            if (_parts.Count > int.MaxValue)
                throw new BlendException($"{reader.DisplayName}: there are too many records to compare them all; use --sample");
        }
        Parts.Sort();
    }

    public void Dispose() => _parts.Dispose();

    private void Add(ulong read, AlignmentRecord record)
    {
        if (record.Bits.HasFlag(SamBits.Unmapped))
        {
            _parts.Append([new Part { Read = read, Kind = PartKind.Unmapped }]);
            return;
        }
        var part = new Part(read, record.Target, (int)record.Start, (int)(record.Start + record.TargetSpan), (int)record.QueryStart,
            (int)record.QuerySpan, record.Gaps, PartKind.Aligned, record.Bits.HasFlag(SamBits.Reverse), (byte)record.MappingQuality);
        _parts.Append([part]);
        foreach ((PartKind kind, long start, long length) in record.LongIndels)
            _parts.Append([part with { Kind = kind, Start = (int)start, Length = (int)length }]);
        (AlignedBases, LacksCigars) = (AlignedBases + record.QuerySpan, LacksCigars || record.Gaps == 0);
        if (record is { Columns: > 0, EditDistance: { } edits })
            (_columns, _edits) = (_columns + record.Columns, _edits + edits);
    }
}
