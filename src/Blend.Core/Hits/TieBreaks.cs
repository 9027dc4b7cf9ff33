using System.Numerics;
using System.Runtime.InteropServices;

namespace Blend.Hits;

/// <summary>Spreads reads evenly over equally good places, by values that depend on nothing but the read's name and the place.</summary>
internal static class TieBreaks
{
    public static uint HashOf(ReadOnlySpan<byte> name, SelectionOptions options)
    {
        uint hash = options.TieSeed;
        if (!options.TiesByName)
            return hash;
        for (; name.Length >= sizeof(ulong); name = name[sizeof(ulong)..])
            hash = BitOperations.Crc32C(hash, MemoryMarshal.Read<ulong>(name));
        foreach (byte letter in name)
            hash = BitOperations.Crc32C(hash, letter);
        return hash;
    }

    public static uint Of(uint nameHash, int target, int targetEnd) => Of(nameHash, ((ulong)target << 32) | (uint)targetEnd);

    /// <summary>The multiplication undoes the checksum's linearity, which would order two places alike for many names.</summary>
    public static uint Of(uint nameHash, ulong place) => BitOperations.Crc32C(nameHash, place) * 0x9E3779B1;
}
