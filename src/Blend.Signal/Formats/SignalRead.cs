namespace Blend.Signal.Formats;

/// <summary>One read's raw signal. Picoamperes are (sample + <see cref="Offset"/>) × <see cref="Scale"/>.</summary>
internal readonly ref struct SignalRead(ReadOnlySpan<byte> name, ReadOnlySpan<short> samples, Calibration calibration, RunInfo run)
{
    public ReadOnlySpan<byte> Name { get; } = name;

    public ReadOnlySpan<short> Samples { get; } = samples;

    public float Offset => calibration.Offset;

    public float Scale => calibration.Scale;

    /// <summary>Samples a second.</summary>
    public double SamplingRate => calibration.SamplingRate;

    public RunInfo Run => run;
}

/// <summary>What the reads of one run in one file share.</summary>
/// <param name="FlowCell">The product code, such as FLO-MIN106, in the file's own case; empty if unknown.</param>
/// <param name="Kit">The sequencing kit, such as sqk-lsk109, in the file's own case; empty if unknown.</param>
/// <param name="Path">The file, as messages name it.</param>
internal sealed record RunInfo(string FlowCell, string Kit, string Path);

internal readonly record struct Calibration(float Offset, float Scale, double SamplingRate)
{
    public bool IsSound =>
        float.IsFinite(Offset) && float.IsFinite(Scale) && Scale > 0 && double.IsFinite(SamplingRate) && SamplingRate > 0;

    /// <summary>From a converter that divides <paramref name="range"/> picoamperes into so many levels.</summary>
    public static Calibration FromRange(double digitisation, double offset, double range, double samplingRate) =>
        new((float)offset, (float)(range / digitisation), samplingRate);
}
