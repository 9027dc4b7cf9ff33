using System.Globalization;
using Blend.Platform;

namespace Blend.Signal.Formats;

/// <summary>Parses one read's line of SLOW5 text.</summary>
internal ref struct Slow5Line(ReadOnlySpan<byte> line)
{
    private ReadOnlySpan<byte> _rest = line.TrimEnd("\r\n"u8);

    public SignalRead Parse(Slow5Header header, ref Scratch<short> room)
    {
        // Two lines that ran together would otherwise pass for the first.
        int columns = _rest.Count((byte)'\t') + 1;
        if (columns != header.TextColumns)
            throw new Damage($"the line has {columns} columns and the header {header.TextColumns}");
        ReadOnlySpan<byte> name = Field();
        RunInfo run = header.Run(Number<uint>("read_group"));
        var calibration = Calibration.FromRange(
            Number<double>("digitisation"), Number<double>("offset"), Number<double>("range"), Number<double>("sampling_rate"));
        ulong count = Number<ulong>("len_raw_signal");
        ReadOnlySpan<byte> signal = Field();
        if (count != (signal is [] or [(byte)'.'] ? 0 : (ulong)signal.Count((byte)',') + 1))
            throw Damage.WrongSampleCount();
        Span<short> samples = room.Take((int)count);
        ParseSamples(signal, samples);
        return new SignalRead(name, samples, calibration, run);
    }

    private static void ParseSamples(ReadOnlySpan<byte> text, Span<short> samples)
    {
        int at = 0;
        for (int i = 0; i < samples.Length; i++, at++)
        {
            bool negative = at < text.Length && text[at] == '-';
            int start = at += negative ? 1 : 0, value = 0;
            for (; at < text.Length && (uint)(text[at] - '0') <= 9 && value <= ushort.MaxValue; at++)
                value = (value * 10) + (text[at] - '0');
            value = negative ? -value : value;
            if (at == start || value != (short)value || (at < text.Length && text[at] != ','))
                throw new Damage($"sample {i + 1} is not a 16-bit integer");
            samples[i] = (short)value;
        }
    }

    private ReadOnlySpan<byte> Field()
    {
        int end = _rest.IndexOf((byte)'\t');
        ReadOnlySpan<byte> field = end < 0 ? _rest : _rest[..end];
        _rest = end < 0 ? [] : _rest[(end + 1)..];
        return field;
    }

    private T Number<T>(string column)
        where T : struct, System.Numerics.INumberBase<T> =>
        T.TryParse(Field(), NumberStyles.Float, CultureInfo.InvariantCulture, out T value)
            ? value
            : throw new Damage($"{column} is missing or not a number");
}
