using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Blend.Platform;

namespace Blend.Signal.Events;

/// <summary>Where one event ends and the next begins.</summary>
/// <param name="Window">Samples on each side of a boundary that the t-test compares.</param>
/// <param name="Threshold">The least t of a boundary.</param>
/// <param name="NoiseFloor">Added to the windows' variance, in pA², so that a few samples that agree by chance make no boundary.</param>
/// <param name="Radius">A boundary has the highest t within so many samples.</param>
internal sealed record EventOptions(int Window, double Threshold, double NoiseFloor, int Radius);

/// <summary>
/// Cuts one read's samples into events, the stretches during which one k-mer sits in the pore, at the peaks of Welch's
/// t-statistic. The events do not depend on how the samples are divided into chunks. One instance serves one thread.
/// </summary>
internal sealed class EventDetector(EventOptions options)
{
    // Keeps the working arrays in the first-level cache.
    private const int BlockSamples = 1024;

    // A boundary is judged once so many samples on both sides are known.
    private readonly int _margin = options.Window + options.Radius;

    private Scratch<float> _samples, _sums, _spreads, _scores, _means;
    private Scratch<long> _totals;
    private Scratch<int> _starts;
    private float _noiseFloor;

    // The samples held over from the last block, and the number in the read of the first of them.
    private int _held, _origin;

    // The event that has not ended yet.
    private long _totalBeforeOpen;
    private int _openStart, _firstOfOpen;

    public int Count { get; private set; }

    /// <summary>Each event's mean, in the units of the samples.</summary>
    public ReadOnlySpan<float> Means => _means.Keep(Count);

    /// <summary>The first sample of an event. For <see cref="Count"/>, it is where the last event ends.</summary>
    public int StartOf(int index) => index == Count ? _openStart : _starts.Keep(Count)[index];

    /// <summary>Starts a read in which one unit of a sample is <paramref name="scale"/> picoamperes.</summary>
    public void Begin(float scale)
    {
        _noiseFloor = (float)(options.NoiseFloor * options.Window * options.Window / scale / scale);
        (Count, _held, _origin, _openStart, _totalBeforeOpen) = (0, 0, 0, 0, 0);
        _totals.Keep(1)[0] = 0;
    }

    public void Add(ReadOnlySpan<short> samples)
    {
        if (_origin + _held == 0 && !samples.IsEmpty)
            _firstOfOpen = samples[0];
        for (int at = 0; at < samples.Length; at += BlockSamples)
            AddBlock(samples.Slice(at, Math.Min(BlockSamples, samples.Length - at)));
    }

    private void AddBlock(ReadOnlySpan<short> block)
    {
        int count = _held + block.Length;
        Span<float> samples = _samples.Keep(count);
        Span<long> totals = _totals.Keep(count + 1);
        Append(block, samples[_held..], totals[(_held + 1)..], totals[_held]);
        _held = Math.Min(count, 2 * _margin);
        if (count == _held)
            return;
        CutAtPeaks(Score(samples), samples, totals);
        samples[^_held..].CopyTo(samples);
        totals[^(_held + 1)..].CopyTo(totals);
        _origin += count - _held;
    }

    private static void Append(ReadOnlySpan<short> block, Span<float> samples, Span<long> totals, long total)
    {
        int i = 0;
        for (; i + 16 <= block.Length; i += 16)
        {
            (Vector256<int> low, Vector256<int> high) = Vector256.Widen(Vector256.Create(block[i..]));
            Vector256.ConvertToSingle(low).CopyTo(samples[i..]);
            Vector256.ConvertToSingle(high).CopyTo(samples[(i + 8)..]);
        }
        for (; i < block.Length; i++)
            samples[i] = block[i];
        for (i = 0; i < block.Length; i++)
            totals[i] = total += block[i];
    }

    // The square of t before each sample. Lanes that run into the padding are never looked at.
    private Span<float> Score(Span<float> block)
    {
        nuint window = (nuint)options.Window, count = (nuint)block.Length;
        Span<float> result = _scores.Take(block.Length);
        ref float samples = ref block[0], sums = ref _sums.Take(block.Length)[0], spreads = ref _spreads.Take(block.Length)[0];
        ref float scores = ref result[0];
        Vector256<float> size = Vector256.Create((float)window), floor = Vector256.Create(_noiseFloor);
        for (nuint i = 0; i < count; i += 8)
        {
            // Deviations from the window's first sample are small, so their squares lose no precision.
            Vector256<float> first = Vector256.LoadUnsafe(ref samples, i), sum = Vector256<float>.Zero, squares = sum;
            for (nuint j = 1; j < window; j++)
            {
                Vector256<float> deviation = Vector256.LoadUnsafe(ref samples, i + j) - first;
                sum += deviation;
                squares += deviation * deviation;
            }
            (sum + (first * size)).StoreUnsafe(ref sums, i);
            ((squares * size) - (sum * sum)).StoreUnsafe(ref spreads, i);
        }
        for (nuint i = window; i < count; i += 8)
        {
            Vector256<float> step = Vector256.LoadUnsafe(ref sums, i) - Vector256.LoadUnsafe(ref sums, i - window);
            Vector256<float> spread = Vector256.LoadUnsafe(ref spreads, i) + Vector256.LoadUnsafe(ref spreads, i - window);
            (step * step * size / (spread + floor)).StoreUnsafe(ref scores, i);
        }
        return result;
    }

    private void CutAtPeaks(Span<float> blockScores, ReadOnlySpan<float> samples, ReadOnlySpan<long> totals)
    {
        ref float scores = ref MemoryMarshal.GetReference(blockScores);
        Span<float> means = _means.Keep(Count + samples.Length);
        Span<int> starts = _starts.Keep(Count + samples.Length);
        var threshold = Vector256.Create((float)(options.Threshold * options.Threshold));
        for (int from = _margin, end = samples.Length - _margin; from < end; from += 64)
        {
            ulong peaks = 0;
            int width = Math.Min(64, end - from);
            for (int lane = 0; lane < width; lane += 8)
                peaks |= (ulong)Peaks(ref scores, (nuint)(from + lane), threshold) << lane;
            for (peaks &= ulong.MaxValue >> (64 - width); peaks != 0; peaks &= peaks - 1)
            {
                int cut = from + (int)ulong.TrailingZeroCount(peaks), length = _origin + cut - _openStart;
                // The samples at an event's edges are still in transit between levels.
                int trims = length > 3 ? 1 : 0;
                long sum = totals[cut] - _totalBeforeOpen - (trims * (_firstOfOpen + totals[cut] - totals[cut - 1]));
                (means[Count], starts[Count]) = ((float)sum / (length - (2 * trims)), _openStart);
                Count++;
                (_openStart, _totalBeforeOpen, _firstOfOpen) = (_origin + cut, totals[cut], (int)(totals[cut + 1] - totals[cut]));
            }
        }
    }

    private uint Peaks(ref float scores, nuint at, Vector256<float> threshold)
    {
        Vector256<float> score = Vector256.LoadUnsafe(ref scores, at), isPeak = Vector256.GreaterThan(score, threshold);
        for (nuint j = 1; j <= (nuint)options.Radius; j++)
        {
            isPeak &= Vector256.GreaterThan(score, Vector256.LoadUnsafe(ref scores, at - j))
                & Vector256.GreaterThanOrEqual(score, Vector256.LoadUnsafe(ref scores, at + j));
        }
        return isPeak.ExtractMostSignificantBits();
    }
}
