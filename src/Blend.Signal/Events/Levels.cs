using System.Runtime.CompilerServices;

namespace Blend.Signal.Events;

/// <summary>A level is a standard score of current in one signed byte. Reads and references are compared as levels.</summary>
internal static class Levels
{
    public const int PerDeviation = 32, Highest = 3 * PerDeviation;

    /// <summary>Stands for a k-mer with an ambiguous base. It is too far from every level to match one.</summary>
    public const sbyte Unknown = sbyte.MinValue;

    // Spikes and the open pore lie further out than any k-mer does.
    private const double OutlierDeviations = 3;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static sbyte Of(float standardScore) =>
        (sbyte)float.ConvertToIntegerNative<int>(float.ClampNative(MathF.Round(standardScore * PerDeviation), -Highest, Highest));

    /// <summary>Turns events' means into levels, which removes the pore's own offset and gain.</summary>
    public static void Normalise(ReadOnlySpan<float> means, Span<sbyte> levels)
    {
        (double centre, double deviation) = Moments(means, 0, double.MaxValue);
        (centre, deviation) = Moments(means, centre, OutlierDeviations * deviation);
        float shift = (float)centre, gain = (float)(1 / deviation);
        for (int i = 0; i < means.Length; i++)
            levels[i] = Of((means[i] - shift) * gain);
    }

    private static (double Mean, double Deviation) Moments(ReadOnlySpan<float> values, double centre, double reach)
    {
        double sum = 0, squares = 0;
        int count = 0;
        foreach (float value in values)
        {
            double offset = value - centre;
            if (Math.Abs(offset) <= reach)
                (sum, squares, count) = (sum + offset, squares + (offset * offset), count + 1);
        }
        double mean = sum / Math.Max(1, count);
        return (centre + mean, Math.Sqrt(Math.Max(0.01, (squares / Math.Max(1, count)) - (mean * mean))));
    }
}
