using System.Text.RegularExpressions;
using Blend.Compare.Inputs;
using Blend.Compare.Running;
using Blend.Compare.Scoring;

namespace Blend.Compare;

/// <summary>The inputs take 14 GB of the cache, and the largest run 10 GB of memory.</summary>
internal sealed partial record OverlapGrowthTable()
    : GridTable("overlap-growth", "How an overlap's cost grows with the reads, and which seeds ava-ont chooses")
{
    private const int SmallGenome = 4_600_000, MiddleGenome = 10 * SmallGenome, LargeGenome = 50 * SmallGenome;
    private const int Parts = 8;
    private const double HumanBases = 93e9;

    // The figure is that of the run with the median CPU time.
    private static readonly (int GenomeLength, int Runs)[] Sizes = [(SmallGenome, 3), (MiddleGenome, 3), (LargeGenome, 1)];
    private static readonly EvenCover[] Trials =
        [.. from errorRate in (double[])[0.01, 0.02, 0.05, 0.08, 0.12] select new EvenCover(2_000_000, errorRate)];

    protected override IEnumerable<Dataset> Inputs =>
        [.. from kind in EvenCover.Presets from size in Sizes select new EvenCover(size.GenomeLength, kind.ErrorRate), .. Trials];

    protected override IEnumerable<Grid> Grids(Comparison comparison, string scratch)
    {
        string output = $"{scratch}/overlaps.paf";
        Dictionary<string, Cost> largestRuns = [];
        return
        [
            new(1, ["Preset", "Reads, Mb", "Overlaps", "Found, %", "CPU s", "Growth", "Peak memory, MB"],
                EvenCover.Presets.SelectMany(kind => GrowthRows(kind.Preset, kind.ErrorRate))),
            new(2, ["Preset", "Run", "CPU minutes", "Memory, GB"],
                EvenCover.Presets.SelectMany(kind => HumanRows(kind.Preset, kind.ErrorRate))),
            new(0, ["Errors, %", "Seed length", "Window", "Found, %"], Trials.Select(SeedRow)),
        ];

        IEnumerable<object[]> GrowthRows(string preset, double errorRate)
        {
            double before = 0;
            foreach ((int genomeLength, int runs) in Sizes)
            {
                var reads = new EvenCover(genomeLength, errorRate);
                Cost cost = largestRuns[preset] = comparison.Time(Command(preset, reads), output, runs)[runs / 2];
                (long records, string found) = Score(reads);
                yield return
                [
                    $"`{preset}`", $"{Bases(reads) / 1e6:N0}", records, found, $"{cost.Total.Cpu:F2}",
                    before > 0 ? $"{cost.Total.Cpu / before:F1}" : "", $"{cost.PeakMegabytes:N0}",
                ];
                before = cost.Total.Cpu;
            }
        }

        IEnumerable<object[]> HumanRows(string preset, double errorRate)
        {
            var middle = new EvenCover(MiddleGenome, errorRate);
            yield return Estimate("In memory", largestRuns[preset], new(LargeGenome, errorRate));
            yield return Estimate($"`-I`, in {Parts} parts", TimeMiddle($"-I{1.01 * Bases(middle) / Parts:F0}"), middle);
            yield return Estimate($"One of {Parts} plain shards", TimeMiddle($"--shard={Parts / 2}/{Parts}"), middle);

            Cost TimeMiddle(string flag) => comparison.Time(Command(preset, middle, flag), output)[0];

            object[] Estimate(string way, Cost cost, EvenCover reads)
            {
                double factor = HumanBases / Bases(reads);
                return [$"`{preset}`", way, $"{factor * cost.Total.Cpu / 60:N0}", $"{factor * cost.PeakMegabytes / 1000:N0}"];
            }
        }

        object[] SeedRow(EvenCover reads)
        {
            // The log names the preset's seeds first, and then any others that were chosen.
            Match seeds = SeedsInLog().Matches(comparison.Execute(Command("ava-ont", reads), output)).LastOrDefault()
                ?? throw new CompareException("the log does not name the seeds");
            return [$"{100 * reads.ErrorRate:F0}", seeds.Groups["length"].Value, seeds.Groups["window"].Value, Score(reads).Found];
        }

        string[] Command(string preset, EvenCover reads, params string[] flags)
        {
            string path = comparison.Prepare(reads).Reads[0];
            return [comparison.Blend, comparison.ThreadFlag, "-x", preset, .. flags, path, path];
        }

        long Bases(EvenCover reads) => reads.Scaled(comparison.Scale).Bases;

        (long Records, string Found) Score(EvenCover reads) =>
            CoverScorer.Score(comparison.Prepare(reads).TruthLines(), PafLine.ReadNames(output));
    }

    [GeneratedRegex(@"\bk=(?<length>\d+) (\(.*?\) )?w=(?<window>\d+) bits=")]
    private static partial Regex SeedsInLog();
}
