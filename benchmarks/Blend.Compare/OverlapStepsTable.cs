using Blend.Compare.Inputs;
using Blend.Compare.Running;

namespace Blend.Compare;

/// <summary>The longest path is the dearest shard of each step in turn, and then the joining of the output.</summary>
internal sealed record OverlapStepsTable() : GridTable("overlap-steps", "An overlap in the workflow's steps, beside the unsharded run")
{
    private const int Shards = 8;

    // Fresh memory can cost a virtual machine more than the work, so each figure is that of the cheapest of some runs.
    private const int Runs = 2;

    private static readonly int[] GenomeLengths = [9_200_000, 46_000_000];
    private static readonly (string Name, int Jobs)[] Steps = [("choose", 1), ("sketch", Shards), ("link", Shards), ("overlap", Shards)];

    protected override IEnumerable<Dataset> Inputs =>
        from kind in EvenCover.Presets from length in GenomeLengths select new EvenCover(length, kind.ErrorRate);

    protected override IEnumerable<Grid> Grids(Comparison comparison, string scratch)
    {
        List<object[]> details = [];
        return
        [
            new(1, ["Preset", "Reads, Mb", "Unsharded, CPU s", "All jobs", "Longest path", "Growth", "Unsharded, MB", "Largest job, MB",
                "Files, MB"], EvenCover.Presets.SelectMany(kind => Rows(kind.Preset, kind.ErrorRate))),
            new(1, ["Preset", "Reads, Mb", .. Steps.Select(step => $"`{step.Name}`"), "Joining"], details),
        ];

        IEnumerable<object[]> Rows(string preset, double errorRate)
        {
            double before = 0;
            foreach (EvenCover reads in GenomeLengths.Select(length => new EvenCover(length, errorRate)))
            {
                (Cost whole, Cost[][] steps, long fileBytes) = Measure(comparison, preset, reads, $"{scratch}/job");
                double[] seconds = [.. steps.Select(jobs => jobs.Sum(job => job.Total.Cpu))];
                double total = seconds.Sum(), path = steps.Sum(jobs => jobs.Max(job => job.Total.Cpu));
                object[] names = [$"`{preset}`", $"{reads.Scaled(comparison.Scale).Bases / 1e6:N0}"];
                details.Add([.. names, .. seconds.Select(step => $"{step:F2}")]);
                yield return
                [
                    .. names, $"{whole.Total.Cpu:F2}", $"{total / whole.Total.Cpu:F2}", $"{path / whole.Total.Cpu:F2}",
                    before > 0 ? $"{total / before:F1}" : "", $"{whole.PeakMegabytes:N0}",
                    $"{steps.SelectMany(jobs => jobs).Max(job => job.PeakMegabytes):N0}", $"{fileBytes / 1e6:N0}",
                ];
                before = total;
            }
        }
    }

    private static (Cost Whole, Cost[][] Steps, long FileBytes) Measure(
        Comparison comparison, string preset, EvenCover reads, string folder)
    {
        DirectoryInfo files = Directory.CreateDirectory(folder);
        string path = comparison.Prepare(reads).Reads[0], wholeOutput = $"{folder}/whole.paf", joined = $"{folder}/joined.paf";
        string[] command = [comparison.Blend, "-t1", "-x", preset, path, path];
        string[] parts = [.. Enumerable.Range(1, Shards).Select(shard => $"{folder}/{shard}.paf")];

        Cost whole = Cheapest(command, wholeOutput);
        Cost[][] steps = [.. Steps.Select(step => Jobs(step.Name, step.Jobs)), [Cheapest(["cat", .. parts], joined)]];
        if (!File.ReadLines(wholeOutput).SequenceEqual(File.ReadLines(joined)))
            throw new CompareException($"{preset}: the steps' output is not that of the unsharded run");

        long fileBytes = files.GetFiles("run.*").Sum(file => file.Length);
        files.Delete(recursive: true);
        return (whole, steps, fileBytes);

        Cost[] Jobs(string step, int count) =>
        [
            .. parts.Take(count).Select((part, index) =>
                Cheapest([.. command, "--step", step, "--split-prefix", $"{folder}/run", "--shard", $"{index + 1}/{Shards}"], part)),
        ];

        Cost Cheapest(string[] job, string output) => comparison.Time(job, output, Runs)[0];
    }
}
