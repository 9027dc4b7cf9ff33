using System.Runtime.Intrinsics;
using Blend.Platform;

namespace Blend.Signal.Formats;

/// <summary>
/// BLOW5's ex-zd: the zigzag differences take a byte each, and the few that do not fit, the
/// exceptions, are listed ahead of them with their positions. Low bits that are zero in every sample are left out.
/// </summary>
internal sealed class ExZd
{
    private const uint SmallestException = 256;

    private Scratch<uint> _gaps, _exceptions;

    public ReadOnlySpan<short> Decode(ReadOnlySpan<byte> bytes, ref Scratch<short> room)
    {
        var fields = new FieldCursor(bytes);
        if (fields.Byte() is not 0 and var version)
            throw new Damage($"version {version} of ex-zd is not supported");
        ulong count = fields.UInt64();
        int shift = fields.Byte();
        if (count == 0)
            return [];
        if (count > (ulong)bytes.Length)
            throw Damage.WrongSampleCount();
        if (shift >= 16)
            throw new Damage("the ex-zd signal leaves out all of its bits");

        Span<short> samples = room.Take((int)count);
        samples[0] = Differences.Unzigzag(fields.UInt16());
        Merge(ref fields, samples[1..]);
        Differences.Sum(samples);
        for (int i = 0; shift > 0 && i < samples.Length; i++)
            samples[i] <<= shift;
        return samples;
    }

    private void Merge(ref FieldCursor fields, Span<short> differences)
    {
        uint count = fields.UInt32();
        if (count > differences.Length)
            throw Damage.WrongSampleCount();
        Span<uint> gaps = _gaps.Take((int)count), exceptions = _exceptions.Take((int)count);
        ReadList(ref fields, gaps);
        ReadList(ref fields, exceptions);
        ReadOnlySpan<byte> small = fields.Rest;
        if (small.Length != differences.Length - count)
            throw Damage.WrongSampleCount();

        for (int i = 0; i < gaps.Length; i++)
        {
            int gap = gaps[i] <= small.Length ? (int)gaps[i] : throw new Damage("an ex-zd exception lies past the end of the signal");
            Widen(small[..gap], differences);
            differences[gap] = Differences.Unzigzag(exceptions[i] + SmallestException);
            small = small[gap..];
            differences = differences[(gap + 1)..];
        }
        Widen(small, differences);
    }

    private static void ReadList(ref FieldCursor fields, Span<uint> values)
    {
        if (values.Length == 1)
            values[0] = fields.UInt32();
        else if (values.Length > 1)
            StreamVByte.Decode(fields.Take(fields.UInt32()), values);
    }

    private static void Widen(ReadOnlySpan<byte> codes, Span<short> differences)
    {
        int i = 0;
        for (; i <= codes.Length - Vector128<byte>.Count; i += Vector128<byte>.Count)
        {
            (Vector128<ushort> lower, Vector128<ushort> upper) = Vector128.Widen(Vector128.Create(codes[i..]));
            Differences.Unzigzag(lower.AsInt16()).CopyTo(differences[i..]);
            Differences.Unzigzag(upper.AsInt16()).CopyTo(differences[(i + Vector128<short>.Count)..]);
        }
        for (; i < codes.Length; i++)
            differences[i] = Differences.Unzigzag(codes[i]);
    }
}
