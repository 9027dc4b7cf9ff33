using System.Buffers.Binary;
using Blend.Files;
using Blend.Sequences;

namespace Blend.Indexing.Files;

/// <summary>Shows the sequences in a minimap2 index as FASTA text. Its seeds are of no use here, and are passed over.</summary>
/// <remarks>
/// The file is a series of parts. Each has the magic; five 32-bit numbers (w, k, bucket bits, sequences, flags); for each
/// sequence a counted name and a length; two counted tables for each bucket; and all its bases, at four bits each, in whole words.
/// </remarks>
internal sealed class MmiSequences(InputBuffer input)
{
    private const int LacksBasesFlag = 2, MostBucketBits = 30, BasesPerWord = 8, BasesPerChunk = 64 << 10;

    private readonly byte[] _letters = new byte[BasesPerChunk];
    private long _basesOfPart;
    private int _part;

    public static ReadOnlySpan<byte> Magic => "MMI\x02"u8;

    public IEnumerable<ReadOnlyMemory<byte>> Text()
    {
        byte[] lineEnd = [(byte)'\n'];
        while (!input.Peek(1).IsEmpty)
        {
            (_part, _basesOfPart) = (_part + 1, 0);
            foreach ((byte[] header, uint length) in ReadUpToBases())
            {
                yield return header;
                for (long left = length; left > 0; left -= BasesPerChunk)
                    yield return Unpack((int)Math.Min(left, BasesPerChunk));
                yield return lineEnd;
            }
            Skip(((_basesOfPart + BasesPerWord - 1) / BasesPerWord * sizeof(uint)) - (_basesOfPart / 2));
        }
    }

    private List<(byte[] Header, uint Length)> ReadUpToBases()
    {
        if (!Take(Magic.Length).SequenceEqual(Magic))
            throw Refuse("is damaged");
        Skip(2 * sizeof(uint));
        (uint bucketBits, uint count, uint flags) = (Number(), Number(), Number());
        if ((flags & LacksBasesFlag) != 0)
            throw Refuse("holds no bases, as after --idx-no-seq");
        if (bucketBits > MostBucketBits || count > SequenceCatalog.MaxSequences)
            throw Refuse("is damaged");

        List<(byte[] Header, uint Length)> sequences = [];
        while (sequences.Count < count)
        {
            ReadOnlySpan<byte> name = Take(Take(1)[0]);
            if (name.IsEmpty || name.ContainsAnyInRange((byte)0, (byte)' '))
                throw Refuse($"has no valid name for sequence {sequences.Count + 1}");
            byte[] header = [(byte)'>', .. name, (byte)'\n'];
            sequences.Add((header, Number()));
        }
        for (int bucket = 0; bucket < 1 << (int)bucketBits; bucket++)
        {
            Skip(8L * Number());
            Skip(16L * Number());
        }
        return sequences;
    }

    // A sequence may start or end in the middle of a byte, which is then left unread for the next one.
    private ReadOnlyMemory<byte> Unpack(int count)
    {
        int offset = (int)(_basesOfPart & 1);
        ReadOnlySpan<byte> packed = Peek((offset + count + 1) / 2), letterOfCode = Bases.Letters;
        for (int i = 0; i < count; i++)
        {
            int code = (packed[(i + offset) >> 1] >> (4 * ((i + offset) & 1))) & 15;
            _letters[i] = code < letterOfCode.Length ? letterOfCode[code] : throw Refuse("is damaged in its bases");
        }
        input.Skip((offset + count) / 2);
        _basesOfPart += count;
        return _letters.AsMemory(0, count);
    }

    private uint Number() => BinaryPrimitives.ReadUInt32LittleEndian(Take(sizeof(uint)));

    private ReadOnlySpan<byte> Peek(int count) =>
        input.Peek(count) is var ahead && ahead.Length >= count ? ahead : throw Refuse("is truncated");

    private ReadOnlySpan<byte> Take(int count)
    {
        ReadOnlySpan<byte> bytes = Peek(count)[..count];
        input.Skip(count);
        return bytes;
    }

    private void Skip(long count)
    {
        while (count > 0)
            count -= Take((int)Math.Min(count, Peek(1).Length)).Length;
    }

    private BlendException Refuse(string fault) =>
        new($"{input.DisplayName}: part {_part} of the minimap2 index {fault}; give the FASTA file that it was made from");
}
