using Blend.Compare.Inputs;
using Blend.Compare.Scoring;
using Blend.Simulation;
using Genome = System.Collections.Generic.IEnumerable<(string Name, string Bases)>;

namespace Blend.Compare;

/// <summary>Files of raw signal, their pore model, and the test of whether a place is right for one of their reads.</summary>
internal sealed record SignalSet(string Label, string[] Paths, string Model, Func<PafLine, bool> IsRight);

/// <summary>The real signal and genomes that <see cref="SignalTable"/> uses, and a folder to run <c>blend signal</c> in.</summary>
internal sealed class SignalBench
{
    // The bases by which a right place may miss the basecall's alignment.
    private const int Slack = 200;
    private const int PieceSamples = 10_000;

    private readonly Comparison _comparison;

    public SignalBench(Comparison comparison, string data, string scratch)
    {
        (_comparison, Scratch) = (comparison, scratch);
        Virus = [.. SequenceText.Read($"{data}/signal/r9-sarscov2/ref.fa")];
        Basecalls = [.. SequenceText.Read($"{data}/signal/r10/basecalls.fa")];

        string[] r9Basecalls = [$"{data}/signal/r9-ecoli/basecalls.fa", $"{data}/signal/r9-sarscov2/basecalls.fq"];
        comparison.Execute([Comparison.Peer, "-cx", "map-ont", Fasta([.. Coli, .. Virus]), .. r9Basecalls], Output);
        Origins = PafLine.Read(Output).ToLookup(origin => origin.Query);

        string r9 = $"{data}/pore-models/r9.4-6mer.tsv", r10 = $"{data}/pore-models/r10.4.1-9mer.tsv.gz";
        ColiReads = new("*E. coli*", [$"{data}/signal/r9-ecoli/fast5"], r9, IsAtOrigin);
        VirusReads = new("SARS-CoV-2", [$"{data}/signal/r9-sarscov2/reads.blow5"], r9, IsAtOrigin);
        R9Reads = new("Both", [.. ColiReads.Paths, .. VirusReads.Paths], r9, IsAtOrigin);
        R10Reads = new("R10.4.1", [$"{data}/signal/r10/reads.blow5"], r10, hit => Basecalls.Any(read => read.Name == hit.Target));
        R10Pieces = R10Reads with { Label = "R10.4.1 pieces", Paths = [$"{scratch}/pieces.slow5"] };
        Blow5Pieces.Write(R10Reads.Paths[0], R10Pieces.Paths[0], PieceSamples);
    }

    public string Scratch { get; }

    /// <summary>The file that holds the last run's stdout.</summary>
    public string Output => $"{Scratch}/output";

    public (string Name, string Bases)[] Coli { get; } = [.. DebianExamples.EColi.Records()];

    public (string Name, string Bases)[] Human { get; } = [.. DebianExamples.HumanX.Records()];

    public (string Name, string Bases)[] Virus { get; }

    /// <summary>Those of the R10.4.1 reads, which have no other reference.</summary>
    public (string Name, string Bases)[] Basecalls { get; }

    /// <summary>Where minimap2 puts the basecalls of the R9.4 reads.</summary>
    public ILookup<string, PafLine> Origins { get; }

    public SignalSet ColiReads { get; }

    public SignalSet VirusReads { get; }

    public SignalSet R9Reads { get; }

    public SignalSet R10Reads { get; }

    public SignalSet R10Pieces { get; }

    public static bool IsMapped(PafLine hit) => hit.Target != "*";

    /// <summary>How far two places overlap on one strand of one target. It is negative for a gap between them.</summary>
    public static int SharedBases(PafLine one, PafLine other) => (one.Target, one.IsReverse) == (other.Target, other.IsReverse)
        ? Math.Min(one.TargetEnd, other.TargetEnd) - Math.Max(one.TargetStart, other.TargetStart)
        : int.MinValue;

    /// <summary>Writes a reference in place of the last, and returns its path.</summary>
    public string Fasta(Genome genome)
    {
        SequenceFiles.WriteFasta($"{Scratch}/reference.fa", genome);
        return $"{Scratch}/reference.fa";
    }

    public string Index(SignalSet reads, Genome genome)
    {
        Run("map", "-p", reads.Model, "-d", $"{Scratch}/reference.idx", Fasta(genome));
        return $"{Scratch}/reference.idx";
    }

    /// <summary>A record for each read, and the log.</summary>
    public (PafLine[] Hits, string Log) Map(SignalSet reads, string reference, string flags)
    {
        string log = Run("map", [.. Comparison.Words(flags), "-p", reads.Model, reference, .. reads.Paths]);
        return ([.. PafLine.Read(Output)], log);
    }

    /// <summary>The names of the reads that are placed right.</summary>
    public string[] Right(SignalSet reads, string reference, string flags) =>
        [.. Map(reads, reference, flags).Hits.Where(IsMapped).Where(reads.IsRight).Select(hit => hit.Query)];

    public string Run(string command, params string[] arguments) =>
        _comparison.Execute([_comparison.Blend, "signal", command, _comparison.ThreadFlag, .. arguments], Output);

    private bool IsAtOrigin(PafLine hit) => Origins[hit.Query].Any(origin => SharedBases(hit, origin) > -Slack);
}
