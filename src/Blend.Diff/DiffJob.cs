using System.Text;
using Blend.Files;
using Blend.Platform;
using Blend.Writing;

namespace Blend.Diff;

/// <summary>One run of <c>blend diff</c>. Without an output path, the table goes to standard output.</summary>
internal sealed class DiffJob
{
    private const string MateAdvice = "in PAF, mates' names must end in /1 and /2";

    public string? OutputPath { get; set; }
    public string? ListPath { get; set; }
    public bool WritesJson { get; set; }
    public double Share { get; set; } = 1;
    public int Threads { get; set; } = 3;

    public void Run(string pathA, string pathB, Action<string> warn)
    {
        RunFiles.CheckInputs([pathA, pathB]);
        RunFiles.CheckOutputs([pathA, pathB], OutputPath, ("--list", ListPath));
        using OutputSink output = OutputSink.Open(OutputPath);
        using RecordOutput? list = ListPath is null ? null : new RecordOutput(ListPath, new OutputOptions());
        // A pipe cannot be read again for its names, and they would take more memory than all the rest.
        using TemporaryFile? names = list is null ? null : new TemporaryFile(list.TemporaryPrefix, movedBy: "--list");
        var targets = new TargetTable();
        using AlignmentReader readerA = new(pathA, targets, 0, Threads), readerB = new(pathB, targets, 1, Threads);
        using MappingFile a = new(readerA), b = new(readerB);
        (string nameA, string nameB) = (readerA.DisplayName, readerB.DisplayName);
        // Two headers are compared before the long work. PAF names its targets only as it goes.
        if (readerA.HasHeader && readerB.HasHeader && targets.Unshared(nameA, nameB) is [string first, ..] unshared)
            warn($"the references differ: one header lacks {first}; there are {unshared.Length} such sequences");
        a.Load(Share, names);
        b.Load(Share, names);
        targets.Unshared(nameA, nameB);

        var comparison = new ReadComparison(a, b);
        Dictionary<ulong, Difference>? differences = list is null ? null : [];
        comparison.Run(differences);
        if (comparison.InBoth == 0)
            throw new BlendException($"{nameA} and {nameB} have no read in common{WhyNoneInCommon(a, b)}");
        foreach ((MappingFile file, long doubled) in comparison.Files.Zip(comparison.Doubled).Where(entry => entry.Second > 0))
            warn($"{file.Reader.DisplayName}: {doubled} names seem to stand for two reads, which count as one split read; {MateAdvice}");
        if (list is not null)
            DifferenceList.Write(list, names!, differences!, comparison.Files, targets);
        var report = new DiffReport(comparison, Share);
        output.Write(Encoding.UTF8.GetBytes(WritesJson ? report.Json() : report.Table()));
        output.Complete();
        list?.Commit();
        output.Commit();
    }

    private string WhyNoneInCommon(MappingFile a, MappingFile b) => (a.Parts.IsEmpty ? a : b.Parts.IsEmpty ? b : null) is { } empty
        ? $": {empty.Reader.DisplayName} has no primary record{(Share < 1 ? " in the sample" : "")}"
        : $"; reads are matched by name and mate, and {MateAdvice}";
}
