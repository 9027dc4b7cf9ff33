using System.IO.Compression;
using System.Runtime.InteropServices;

namespace Blend.Tests.Signal.Formats;

/// <summary>Encoders that go a value at a time.</summary>
internal static class PlainCodecs
{
    public static byte[] Bytes<T>(params T[] values)
        where T : unmanaged => MemoryMarshal.AsBytes(values.AsSpan()).ToArray();

    public static byte[] Zlib(byte[] bytes, ZLibCompressionOptions? options = null)
    {
        using var output = new MemoryStream();
        using (var zlib = new ZLibStream(output, options ?? new ZLibCompressionOptions()))
            zlib.Write(bytes);
        return output.ToArray();
    }

    public static byte[] Zstd(byte[] bytes)
    {
        using var compressor = new ZstdSharp.Compressor(1);
        return compressor.Wrap(bytes).ToArray();
    }

    public static byte[] Svb32(short[] samples) => StreamVByte(Codes(samples, wrap: false), keyBits: 2);

    public static byte[] Svb16(short[] samples) => StreamVByte(Codes(samples, wrap: true), keyBits: 1);

    public static byte[] ExZd(short[] samples)
    {
        int shift = 0;
        while (shift < 5 && samples.All(sample => sample % (2 << shift) == 0))
            shift++;
        uint[] codes = Codes([.. samples.Select(sample => (short)(sample >> shift))], wrap: true);
        byte[] header = [0, .. Bytes((long)samples.Length), (byte)shift];
        if (codes is not [uint first, .. uint[] rest])
            return header;
        int[] places = [.. Enumerable.Range(0, rest.Length).Where(i => rest[i] > 255)];
        return
        [
            .. header, .. Bytes((ushort)first), .. Bytes(places.Length),
            .. List([.. places.Select((place, i) => (uint)(i == 0 ? place : place - places[i - 1] - 1))]),
            .. List([.. places.Select(place => rest[place] - 256)]),
            .. rest.Where(code => code <= 255).Select(code => (byte)code),
        ];

        static byte[] List(uint[] values) =>
            values.Length > 1 && StreamVByte(values, 2) is var packed ? [.. Bytes(packed.Length), .. packed] : Bytes(values);
    }

    private static uint[] Codes(short[] samples, bool wrap) =>
    [
        .. samples.Select((sample, i) => sample - (i == 0 ? 0 : samples[i - 1])).Select(step => wrap ? (short)step : step)
            .Select(step => (uint)(step < 0 ? (-2 * step) - 1 : 2 * step)),
    ];

    private static byte[] StreamVByte(uint[] values, int keyBits)
    {
        byte[] keys = new byte[((values.Length * keyBits) + 7) / 8];
        List<byte> data = [];
        for (int i = 0; i < values.Length; i++)
        {
            int length = values[i] switch { < 1 << 8 => 1, < 1 << 16 => 2, < 1 << 24 => 3, _ => 4 };
            keys[i * keyBits / 8] |= (byte)((length - 1) << (i * keyBits % 8));
            data.AddRange(Bytes(values[i])[..length]);
        }
        return [.. keys, .. data];
    }
}
