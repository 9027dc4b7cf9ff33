using System.Buffers.Binary;
using System.IO.Hashing;
using System.Numerics;

namespace Blend.Compression;

/// <summary>What a gzip trailer says of some bytes. The sums of parts, taken on any threads, join to the sum of the whole.</summary>
/// <param name="Crc">Their CRC-32.</param>
/// <param name="Length">Their number, modulo 2^32.</param>
internal readonly record struct ContentSum(uint Crc, uint Length)
{
    // A CRC is a polynomial over GF(2), stored with the constant term in the top bit.
    private const uint Modulus = 0xEDB8_8320, XToTheEighth = 1 << 23;

    // Entry i is x to the power of 8 * 2^i.
    private static readonly uint[] Powers = Tabulate();

    public static ContentSum Of(ReadOnlySpan<byte> bytes) => new(Crc32.HashToUInt32(bytes), (uint)bytes.Length);

    public static ContentSum Read(ReadOnlySpan<byte> trailer) =>
        new(BinaryPrimitives.ReadUInt32LittleEndian(trailer), BinaryPrimitives.ReadUInt32LittleEndian(trailer[sizeof(uint)..]));

    /// <summary>The sum of these bytes and then others, of which there are fewer than 2^32.</summary>
    public ContentSum Then(ContentSum next)
    {
        // Each byte that follows multiplies the CRC by x^8.
        uint crc = Crc;
        for (uint bytes = next.Length; bytes != 0 && crc != 0; bytes &= bytes - 1)
            crc = Multiply(crc, Powers[BitOperations.TrailingZeroCount(bytes)]);
        return new ContentSum(crc ^ next.Crc, Length + next.Length);
    }

    private static uint[] Tabulate()
    {
        uint[] powers = new uint[8 * sizeof(uint)];
        for (int i = 0; i < powers.Length; i++)
            powers[i] = i == 0 ? XToTheEighth : Multiply(powers[i - 1], powers[i - 1]);
        return powers;
    }

    private static uint Multiply(uint a, uint b)
    {
        uint product = 0;
        for (; a != 0; a <<= 1, b = (b >> 1) ^ (Modulus * (b & 1)))
            product ^= b * (a >> 31);
        return product;
    }
}
