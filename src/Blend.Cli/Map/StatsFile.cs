using System.Buffers;
using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Blend.Cli.Parsing;
using Blend.Files;
using Blend.Hits;
using Blend.Pipeline;
using Blend.Platform;
using Blend.Runs;
using Blend.Seeding;

namespace Blend.Cli.Map;

/// <summary>The JSON that <c>--stats</c> writes. Scripts read it, so a key, once released, keeps its name and meaning.</summary>
internal static class StatsFile
{
    public static void Write(OutputSink sink, Settings settings, MapJob job, TimeSpan elapsed)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, new JsonWriterOptions { Indented = true }))
        {
            json.WriteStartObject();
            json.WriteString("version", Product.Version);
            json.WriteString("command", job.CommandLine);
            json.WriteString("vector_path", Simd.PathName);
            WriteCounts(json, job.Counters);
            AlignmentStats.Write(json, job.Counters.SumAlignments());
            WriteCosts(json, job.Counters, elapsed);
            WriteSettings(json, settings);
            json.WriteEndObject();
        }
        sink.Write(buffer.WrittenSpan);
        sink.Write("\n"u8);
        sink.Commit();
    }

    private static void WriteCounts(Utf8JsonWriter json, RunCounters counters)
    {
        json.WriteNumber("targets", counters.Targets.Count);
        json.WriteNumber("target_bases", counters.Targets.Bases);
        json.WriteNumber("reads", counters.Tally.Queries);
        json.WriteNumber("read_bases", counters.Tally.Bases);
        json.WriteNumber("reads_with_hits", counters.Tally.WithHits);
        json.WriteNumber("reads_capped", counters.Capped);
    }

    private static void WriteCosts(Utf8JsonWriter json, RunCounters counters, TimeSpan elapsed)
    {
        WriteSeconds(json, "wall_seconds", elapsed);
        WriteSeconds(json, "cpu_seconds", Environment.CpuUsage.TotalTime);
        json.WriteNumber("peak_memory_bytes", RunMonitor.PeakMemory());
        json.WriteStartObject("stage_seconds");
        foreach (Stage stage in Enum.GetValues<Stage>())
            WriteSeconds(json, KeyOf(stage), counters.TimeOf(stage));
        json.WriteEndObject();
        json.WriteStartObject("paths");
        foreach (ReadPath path in Enum.GetValues<ReadPath>())
        {
            PathTally tally = counters.SumOf(path);
            json.WriteStartObject(KeyOf(path));
            json.WriteNumber("reads", tally.Reads);
            WriteSeconds(json, "seconds", Stopwatch.GetElapsedTime(0, tally.Ticks));
            json.WriteEndObject();
        }
        json.WriteEndObject();
        json.WriteStartObject("serial_cpu_seconds");
        foreach (SerialStage stage in Enum.GetValues<SerialStage>().Where(stage => stage != SerialStage.None))
            WriteSeconds(json, KeyOf(stage), SerialClock.TimeOf(stage));
        json.WriteEndObject();
    }

    private static string KeyOf(Enum stage) => JsonNamingPolicy.SnakeCaseLower.ConvertName(stage.ToString());

    private static void WriteSeconds(Utf8JsonWriter json, string key, TimeSpan time) =>
        json.WriteNumber(key, Math.Round(time.TotalSeconds, 4));

    // By the name of each flag, and as text that the flag takes. The seeds stand as one, in which k is an item's length.
    private static void WriteSettings(Utf8JsonWriter json, Settings settings)
    {
        json.WriteStartObject("settings");
        SeedOptions seeds = settings.Seeds;
        string compression = seeds.CompressHomopolymers ? " -H" : "";
        json.WriteString("seeds", $"{seeds.Name} k={seeds.ItemLength} w={seeds.Window} n={seeds.Neighbors} bits={seeds.Bits}{compression}");
        IEnumerable<Flag<Settings>> flags = MapCommand.Groups.Where(group => group != SeedingFlags.Group).SelectMany(group => group.Flags);
        foreach (Flag<Settings> flag in flags.Where(flag => flag.Default is not null))
            json.WriteString(flag.Spellings[0], Convert.ToString(flag.Default!(settings), CultureInfo.InvariantCulture));
        json.WriteEndObject();
    }
}
