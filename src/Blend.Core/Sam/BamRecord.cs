using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Blend.Platform;

namespace Blend.Sam;

/// <summary>A view of one BAM record, without the length that precedes it. Its parts exist only if <see cref="IsSound"/>.</summary>
internal readonly ref struct BamRecord(ReadOnlySpan<byte> bytes)
{
    /// <summary>The length of the fields that come before the name.</summary>
    public const int FixedLength = 32;

    /// <summary>The limits of a CIGAR: 16 bits count its operations, and 28 bits hold the length of each.</summary>
    public const int MostOperations = ushort.MaxValue, LongestOperation = (1 << 28) - 1;

    /// <summary>Codes in <see cref="OperationLetters"/>.</summary>
    public const uint Skip = 3, SoftClip = 4, HardClip = 5;

    /// <summary>What fills the qualities of a record that has none.</summary>
    public const byte NoQuality = 0xFF;

    private readonly ReadOnlySpan<byte> _bytes = bytes;

    /// <summary>The base of each four-bit code.</summary>
    public static ReadOnlySpan<byte> BaseLetters => "=ACMGRSVTWYHKDBN"u8;

    public static ReadOnlySpan<byte> OperationLetters => "MIDNSHP=X"u8;

    /// <summary>Whether the parts fit in the record, and the name ends where it is said to.</summary>
    public bool IsSound => Length >= 0 && QualitiesStart + Length <= _bytes.Length && NameSize > 0 && _bytes[CigarStart - 1] == 0;

    /// <summary>The bytes that it takes in a file, with the length that precedes it.</summary>
    public int StoredLength => sizeof(int) + _bytes.Length;

    /// <summary>The number of its target, or -1.</summary>
    public int Target => BinaryPrimitives.ReadInt32LittleEndian(_bytes);

    /// <summary>Counted from 0, or -1.</summary>
    public int Start => BinaryPrimitives.ReadInt32LittleEndian(_bytes[4..]);

    public int TargetSpan => SpanOf(Cigar);

    public byte MappingQuality => _bytes[9];

    public SamBits Bits => (SamBits)BinaryPrimitives.ReadUInt16LittleEndian(_bytes[14..]);

    public bool IsMapped => (Bits & SamBits.Unmapped) == 0;

    public bool IsReverse => (Bits & SamBits.Reverse) != 0;

    public bool IsPrimary => (Bits & (SamBits.Secondary | SamBits.Supplementary)) == 0;

    public bool IsPaired => (Bits & SamBits.Paired) != 0;

    public bool IsFirstMate => IsPaired && (Bits & (SamBits.First | SamBits.Second)) == SamBits.First;

    public bool IsSecondMate => IsPaired && (Bits & (SamBits.First | SamBits.Second)) == SamBits.Second;

    /// <summary>The number of bases.</summary>
    public int Length => BinaryPrimitives.ReadInt32LittleEndian(_bytes[16..]);

    // Some writers pad the name with further zeros.
    public ReadOnlySpan<byte> Name => _bytes[FixedLength..CigarStart].TrimEnd((byte)0);

    public ReadOnlySpan<byte> Cigar => _bytes[CigarStart..BasesStart];

    public ReadOnlySpan<byte> Qualities => _bytes.Slice((int)QualitiesStart, Length);

    public ReadOnlySpan<byte> Tags => _bytes[((int)QualitiesStart + Length)..];

    private int NameSize => _bytes[8];

    private int CigarStart => FixedLength + NameSize;

    private int BasesStart => CigarStart + (sizeof(uint) * BinaryPrimitives.ReadUInt16LittleEndian(_bytes[12..]));

    private long QualitiesStart => BasesStart + ((Length + 1L) / 2);

    /// <summary>The record whose length stands at <paramref name="offset"/>.</summary>
    public static BamRecord At(ReadOnlySpan<byte> records, int offset) =>
        new(records.Slice(offset + sizeof(int), BinaryPrimitives.ReadInt32LittleEndian(records[offset..])));

    /// <summary>The number of target bases that binary CIGAR operations span.</summary>
    public static int SpanOf(ReadOnlySpan<byte> cigar)
    {
        // A bit for each of M, D, N, = and X.
        const uint OnTarget = 0b1_1000_1101;
        uint span = 0;
        foreach (uint operation in MemoryMarshal.Cast<byte, uint>(cigar))
            span += (operation >> 4) * ((OnTarget >> (int)(operation & 15)) & 1);
        return (int)span;
    }

    /// <summary>Whether binary CIGAR operations start or end with a hard clip.</summary>
    public static bool HasHardClip(ReadOnlySpan<byte> cigar) =>
        cigar.Length >= sizeof(uint) && ((cigar[0] & 15) == HardClip || (cigar[^sizeof(uint)] & 15) == HardClip);

    /// <summary>Spells out the bases, as they are stored.</summary>
    public void Unpack(Span<byte> letters)
    {
        ReadOnlySpan<byte> packed = _bytes[BasesStart..(int)QualitiesStart];
        letters = letters[..Length];
        var table = Vector128.Create(BaseLetters);
        int i = 0;
        for (; i + 32 <= letters.Length; i += 32)
        {
            // Each byte widens to two, of which the first takes the high four bits.
            Vector256<ushort> pairs = Vector256.WidenLower(Vector128.Create(packed[(i / 2)..]).ToVector256Unsafe());
            Vector256<byte> codes = ((pairs >> 4) | ((pairs & Vector256.Create((ushort)15)) << 8)).AsByte();
            Simd.LookUp(table, codes).StoreUnsafe(ref MemoryMarshal.GetReference(letters), (nuint)i);
        }
        for (; i < letters.Length; i++)
            letters[i] = BaseLetters[(packed[i / 2] >> (i % 2 == 0 ? 4 : 0)) & 15];
    }
}
