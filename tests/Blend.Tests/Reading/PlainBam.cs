using System.Globalization;
using System.Text;
using Blend.Tests.Compression;

namespace Blend.Tests.Reading;

/// <summary>A BAM record to be written by <see cref="PlainBam"/>. Its tags are binary, spelled in Latin-1.</summary>
internal sealed record BamRead(string Name, int Flag, string Bases, string Qualities = "", string Tags = "")
{
    public uint[] Cigar { get; init; } = [];
}

/// <summary>BAM written and read straight from the specification, with none of the product's code.</summary>
internal static class PlainBam
{
    private const string Letters = "=ACMGRSVTWYHKDBN";

    /// <summary>The content of a BAM file, before compression.</summary>
    public static byte[] Raw(string header, params IEnumerable<BamRead> reads)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(ReaderBench.Bytes($"BAM\u0001{Int(header.Length)}{header}{Int(1)}{Int(4)}old\0{Int(1000)}"));
        foreach (BamRead read in reads)
        {
            string packed = string.Concat(read.Bases.Chunk(2).Select(two =>
                (char)((Letters.IndexOf(two[0]) << 4) | (two.Length > 1 ? Letters.IndexOf(two[1]) : 0))));
            string qualities = string.Concat(read.Qualities.Select(letter => (char)(letter - 33))).PadRight(read.Bases.Length, '\xFF');
            string record = Int(-1) + Int(-1) + Int(read.Name.Length + 1) + Int(read.Cigar.Length | (read.Flag << 16))
                + Int(read.Bases.Length)
                + Int(-1) + Int(-1) + Int(0) + read.Name + "\0" + string.Concat(read.Cigar.Select(operation => Int((int)operation)))
                + packed + qualities + read.Tags;
            writer.Write(ReaderBench.Bytes(Int(record.Length) + record));
        }
        return bytes.ToArray();
    }

    public static byte[] File(string header, params IEnumerable<BamRead> reads) => Compressing.Bgzf(Raw(header, reads));

    public static string Int(int value) => Encoding.Latin1.GetString(BitConverter.GetBytes(value));

    /// <summary>The SAM text of a BAM file's content, and the bin of each record. A CG tag is left where it is.</summary>
    public static (string Text, List<int> Bins) ToSam(byte[] content)
    {
        using var reader = new BinaryReader(new MemoryStream(content), Encoding.Latin1);
        Text(reader, 4).Should().Be("BAM\u0001");
        var text = new StringBuilder(Text(reader, reader.ReadInt32()));
        var names = new List<string> { "*" };
        for (int left = reader.ReadInt32(); left > 0; left--)
        {
            names.Add(Text(reader, reader.ReadInt32())[..^1]);
            text.ToString().Should().Contain($"@SQ\tSN:{names[^1]}\tLN:{reader.ReadInt32()}\n");
        }

        var bins = new List<int>();
        while (reader.BaseStream.Position < content.Length)
        {
            long end = reader.ReadInt32() + reader.BaseStream.Position;
            int target = reader.ReadInt32(), start = reader.ReadInt32(), nameSize = reader.ReadByte(), quality = reader.ReadByte();
            bins.Add(reader.ReadUInt16());
            int operations = reader.ReadUInt16(), flag = reader.ReadUInt16(), length = reader.ReadInt32();
            int mate = reader.ReadInt32(), mateStart = reader.ReadInt32(), templateLength = reader.ReadInt32();
            string name = Text(reader, nameSize)[..^1];
            string cigar =
                string.Concat(Times(operations, reader.ReadUInt32).Select(code => $"{code >> 4}{"MIDNSHP=X"[(int)(code & 15)]}"));
            string bases = string.Concat(reader.ReadBytes((length + 1) / 2)
                .Select(two => $"{Letters[two >> 4]}{Letters[two & 15]}"))[..length];
            string qualities = string.Concat(reader.ReadBytes(length).Where(value => value != 0xFF).Select(value => (char)(value + 33)));
            text.AppendJoin('\t', name, flag, names[target + 1], start + 1, quality, OrStar(cigar),
                mate >= 0 && mate == target ? "=" : names[mate + 1], mateStart + 1, templateLength, OrStar(bases), OrStar(qualities));
            while (reader.BaseStream.Position < end)
                text.Append('\t').Append(Text(reader, 2)).Append(':').Append(Tag(reader));
            reader.BaseStream.Position.Should().Be(end);
            text.Append('\n');
        }
        return (text.ToString(), bins);
    }

    private static string Tag(BinaryReader reader)
    {
        char type = reader.ReadChar();
        if (type is 'Z' or 'H')
            return $"{type}:{string.Concat(Times(int.MaxValue, reader.ReadChar).TakeWhile(letter => letter != 0))}";
        if (type != 'B')
            return type == 'A' ? $"A:{reader.ReadChar()}" : $"{(type == 'f' ? 'f' : 'i')}:{Number(reader, type)}";
        type = reader.ReadChar();
        return $"B:{type}{string.Concat(Times(reader.ReadInt32(), () => "," + Number(reader, type)))}";
    }

    private static string Number(BinaryReader reader, char type) => Convert.ToString(type switch
    {
        'c' => reader.ReadSByte(),
        'C' => reader.ReadByte(),
        's' => reader.ReadInt16(),
        'S' => reader.ReadUInt16(),
        'i' => reader.ReadInt32(),
        'I' => reader.ReadUInt32(),
        _ => (object)reader.ReadSingle(),
    }, CultureInfo.InvariantCulture)!;

    private static IEnumerable<T> Times<T>(int count, Func<T> next) => Enumerable.Range(0, count).Select(_ => next());

    private static string Text(BinaryReader reader, int length) => Encoding.Latin1.GetString(reader.ReadBytes(length));

    private static string OrStar(string field) => field.Length == 0 ? "*" : field;
}
