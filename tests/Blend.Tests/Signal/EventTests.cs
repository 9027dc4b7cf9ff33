using Blend.Signal.Events;
using CsCheck;

namespace Blend.Tests.Signal;

public class EventTests
{
    [Fact]
    public void Steps_become_events_with_their_means()
    {
        short[] samples = [.. new (short Level, int Dwell)[] { (500, 12), (700, 7), (620, 30), (400, 9) }
            .SelectMany(step => Enumerable.Repeat(step.Level, step.Dwell))];
        Detect(new EventOptions(3, 3, 2, 2), samples, 1000).Should().Equal((0, 500f), (12, 700f), (19, 620f));
    }

    [Fact]
    public void Events_equal_the_plain_definition_for_any_chunking()
    {
        Gen<short[]> signals = Gen.Select(Gen.Int[-200, 200], Gen.Int[-15, 15].Array[1, 14]).Array[0, 400]
            .Select(steps => steps.SelectMany(step => step.Item2.Select(noise => (short)(step.Item1 + noise))).ToArray());
        Gen.Select(signals, Gen.Int[2, 5], Gen.Int[1, 3], Gen.OneOfConst(1, 7, 64, 1025, 10_000)).Check(60, test =>
        {
            var options = new EventOptions(test.Item2, 3, 2, test.Item3);
            Detect(options, test.Item1, test.Item4).Should().Equal(PlainEvents(options, test.Item1));
        });
    }

    [Fact]
    public void Levels_are_free_of_offset_and_gain_and_ignore_a_spike()
    {
        float[] means = [.. Enumerable.Range(0, 100).Select(i => i % 2 == 0 ? 300f : 500f), 9000];
        sbyte[] levels = new sbyte[means.Length];
        Levels.Normalise(means, levels);
        levels[^3..].Should().Equal(-Levels.PerDeviation, Levels.PerDeviation, Levels.Highest);
    }

    private static List<(int Start, float Mean)> Detect(EventOptions options, short[] samples, int chunkSize)
    {
        var detector = new EventDetector(options);
        detector.Begin(1);
        detector.Add([.. Enumerable.Range(0, 99).Select(i => (short)(i / 9 * 50))]);
        detector.Begin(0.25f);
        foreach (short[] chunk in samples.Chunk(chunkSize))
            detector.Add(chunk);
        return [.. detector.Means.ToArray().Select((mean, i) => (detector.StartOf(i), mean))];
    }

    private static List<(int Start, float Mean)> PlainEvents(EventOptions options, short[] samples)
    {
        (int window, int radius, int start) = (options.Window, options.Radius, 0);
        List<(int, float)> events = [];
        for (int i = window + radius; i < samples.Length - window - radius; i++)
        {
            float score = TSquared(i);
            if (score <= 9 || Enumerable.Range(1, radius).Any(j => TSquared(i - j) >= score || TSquared(i + j) > score))
                continue;
            short[] kept = i - start > 3 ? samples[(start + 1)..(i - 1)] : samples[start..i];
            events.Add((start, (float)kept.Sum(sample => sample) / kept.Length));
            start = i;
        }
        return events;

        float TSquared(int at)
        {
            short[] left = samples[(at - window)..at], right = samples[at..(at + window)];
            float step = right.Sum(sample => sample) - left.Sum(sample => sample);
            return step * step * window / (Spread(left) + Spread(right) + (float)(options.NoiseFloor * 16 * window * window));
        }

        static int Spread(short[] values) => (values.Length * values.Sum(v => v * v)) - (values.Sum(v => v) * values.Sum(v => v));
    }
}
