using Blend.Compare.Inputs;
using Blend.Compare.Running;
using Blend.Compare.Scoring;
using Blend.Simulation;
using Genome = System.Collections.Generic.IEnumerable<(string Name, string Bases)>;

namespace Blend.Compare;

internal sealed record SignalTable() : GridTable("raw-signal", "Real nanopore signal: places, rejection, abundance and overlaps")
{
    // That of all these reads.
    private const double SamplesASecond = 4000;
    private const int LeastOverlap = 250;

    private static readonly int?[] RejectionSeconds = [1, 2, 3, 4, 6, null];
    private static readonly string[] Organisms = ["MG1655", "DH1", "*Klebsiella*", "SARS-CoV-2", "unassigned", "unmapped"];

    protected override (string, string)[] Tools => [("xz", "xz-utils")];

    public override void Prepare(Comparison comparison)
    {
        base.Prepare(comparison);
        if (comparison.DataFolder is null || !Directory.Exists($"{comparison.DataFolder}/signal"))
            throw new CompareException("give the folder of real signal, with --data or in BLEND_TEST_DATA: see docs/reference/signal.md");
        foreach (ExampleFile file in (ExampleFile[])[DebianExamples.EColi, DebianExamples.HumanX, Strains.FileOf("MGH78578")])
            file.Fetch();
    }

    protected override IEnumerable<Grid> Grids(Comparison comparison, string scratch)
    {
        var bench = new SignalBench(comparison, comparison.DataFolder!, scratch);
        yield return new(3, ["Reads", "Reference", "Preset", "Right", "Elsewhere", "Unmapped"], PlaceRows(bench));
        yield return new(1, ["Reference for the *E. coli* reads", "Mapped", "With `-s 600`"], SpeciesRows(bench));
        yield return new(1, ["`--reject-after`", "*E. coli*", "The same, with 70 Mb of human", "SARS-CoV-2", "R10.4.1",
            "Seconds of an off-target read"], RejectionRows(bench));
        yield return new(1, ["Reference", .. Organisms], AbundanceRows(bench));
        yield return new(1, ["Reads", $"Pairs that share {LeastOverlap} bases on one strand", "Found", "Other pairs, not known to overlap"],
            [OverlapRow(bench)]);
        yield return new(1, ["Seeds", "R9.4 reads", "R10.4.1 pieces"], SeedRows(bench));
    }

    private static Genome Bacterium(string strain) => Strains.FileOf(strain).Records();

    private static IEnumerable<object[]> PlaceRows(SignalBench bench)
    {
        Genome both = [.. bench.Coli, .. bench.Virus], fiveMegabases = [(bench.Human[0].Name, bench.Human[0].Bases[^5_000_000..])];
        (SignalSet, string, Genome, string[])[] cases =
        [
            (bench.ColiReads, "Its genome", bench.Coli, []),
            (bench.VirusReads, "Its genome", bench.Virus, []),
            (bench.R9Reads, "Both genomes", both, []),
            (bench.R9Reads, "Both, and 70 Mb of human", [.. both, .. bench.Human], ["fast", "faster"]),
            (bench.R9Reads, "*E. coli* written backwards", [("backwards", new string([.. bench.Coli[0].Bases.Reverse()]))], []),
            (bench.R10Reads, "Their basecalls", bench.Basecalls, []),
            (bench.R10Pieces, "Their basecalls", bench.Basecalls, ["sensitive"]),
            (bench.R10Pieces, "Those, and 5 Mb of human", [.. bench.Basecalls, .. fiveMegabases], ["viral", "fast"]),
            (bench.R10Pieces, "Those, and 70 Mb of human", [.. bench.Basecalls, .. bench.Human], ["sensitive"]),
        ];
        foreach ((SignalSet reads, string label, Genome genome, string[] otherPresets) in cases)
        {
            string reference = bench.Fasta(genome);
            (PafLine[] hits, string log) = bench.Map(reads, reference, "");
            yield return [reads.Label, label, $"`{log.Split("-x ")[1].Split()[0]}`, chosen", .. Counts(reads, hits)];
            foreach (string preset in otherPresets)
                yield return ["", "", $"`{preset}`", .. Counts(reads, bench.Map(reads, reference, $"-x {preset}").Hits)];
        }

        static object[] Counts(SignalSet reads, PafLine[] hits)
        {
            int mapped = hits.Count(SignalBench.IsMapped), right = hits.Where(SignalBench.IsMapped).Count(reads.IsRight);
            return [right, mapped - right, hits.Length - mapped];
        }
    }

    private static IEnumerable<object[]> SpeciesRows(SignalBench bench)
    {
        (string Label, Genome Genome)[] genomes =
        [
            ("*E. coli* DH1", Bacterium("DH1")),
            .. from percent in (int[])[3, 6, 10]
               let changed = new ErrorModel(percent / 100.0, 0, 0).Apply(new SeededRandom((ulong)percent), bench.Coli[0].Bases)
               select ($"*E. coli* with {percent} % of its bases changed at random", new[] { ("changed", changed) }.AsEnumerable()),
            .. from strain in (string[])["MGH78578", "NTUH-K2044", "Klebs_HS11286"]
               select ($"*Klebsiella pneumoniae* {strain.Split('_')[^1]}", Bacterium(strain)),
            ("*Vibrio cholerae* O395", Bacterium("O395")),
        ];
        foreach ((string label, Genome genome) in genomes)
        {
            string reference = bench.Fasta(genome);
            yield return [label, Mapped(""), Mapped("-s 600")];

            int Mapped(string flags) => bench.Map(bench.ColiReads, reference, flags).Hits.Count(SignalBench.IsMapped);
        }
    }

    private static IEnumerable<object[]> RejectionRows(SignalBench bench)
    {
        string[] settings = [.. RejectionSeconds.Select(seconds => seconds is null ? "" : $"--reject-after {seconds}")];
        string[][] columns =
        [
            [.. RejectionSeconds.Select(seconds => seconds is null ? "Not given" : $"{seconds}")],
            Lost(bench.ColiReads, bench.Coli), Lost(bench.ColiReads, [.. bench.Coli, .. bench.Human]),
            Lost(bench.VirusReads, bench.Virus), Lost(bench.R10Reads, bench.Basecalls),
            SecondsUsed(bench.Index(bench.ColiReads, Bacterium("MGH78578"))),
        ];
        return settings.Select((_, row) => (object[])[.. columns.Select(column => column[row])]);

        string[] Lost(SignalSet reads, Genome genome)
        {
            string index = bench.Index(reads, genome);
            string[][] right = [.. settings.Select(flags => bench.Right(reads, index, flags))];
            int all = right[^1].Length;
            IEnumerable<int> losses = right.Select(names => right[^1].Except(names).Count());
            return [.. losses.Select(lost => $"{lost} of {all} ({100.0 * lost / all:F0} %)")];
        }

        string[] SecondsUsed(string index) =>
        [
            .. from flags in settings
               select $"{bench.Map(bench.ColiReads, index, flags).Hits.Average(hit => hit.Figure("su:i:")) / SamplesASecond:F1}",
        ];
    }

    private static IEnumerable<object[]> AbundanceRows(SignalBench bench)
    {
        Genome[] genomes = [bench.Coli, Bacterium("DH1"), Bacterium("MGH78578"), bench.Virus];
        (string Organism, (string Name, string Bases) Record)[] all =
            [.. Organisms.Zip(genomes).SelectMany(pair => pair.Second.Select(record => (pair.First, record)))];
        (string, string[])[] cases = [("One strain of *E. coli*", ["DH1"]), ("Two strains", []), ("No *E. coli*", ["MG1655", "DH1"])];
        string table = $"{bench.Scratch}/organisms.tsv";
        foreach ((string label, string[] absent) in cases)
        {
            var present = all.Where(one => !absent.Contains(one.Organism)).ToList();
            File.WriteAllLines(table, present.Select(one => $"{one.Record.Name}\t{one.Organism}"));
            string reference = bench.Fasta(present.Select(one => one.Record));
            bench.Run("abundance", ["--all-reads", "--organisms", table, "-p", bench.R9Reads.Model, reference, .. bench.R9Reads.Paths]);
            string[][] rows = [.. File.ReadLines(bench.Output).Skip(1).Select(line => line.Split('\t'))];
            yield return [label, .. Organisms.Select(organism => rows.LastOrDefault(row => row[1] == organism)?[2] ?? "")];
        }
    }

    private static object[] OverlapRow(SignalBench bench)
    {
        bench.Run("overlap", bench.R9Reads.Paths);
        HashSet<(string, string)> found = [.. PafLine.ReadNames(bench.Output).Select(pair => Unordered(pair.Query, pair.Target))];
        var shared = (
            from one in bench.Origins
            from other in bench.Origins
            where string.CompareOrdinal(one.Key, other.Key) < 0
            select ((one.Key, other.Key), one.Max(first => other.Max(second => SignalBench.SharedBases(first, second))))).ToDictionary();
        (string, string)[] truePairs = [.. shared.Keys.Where(pair => shared[pair] >= LeastOverlap)];
        return
        [
            "Both R9.4 sets", truePairs.Length, Percent(truePairs.Count(found.Contains), truePairs.Length),
            found.Count(pair => shared.GetValueOrDefault(pair) <= 0),
        ];

        static (string, string) Unordered(string one, string other) => string.CompareOrdinal(one, other) < 0 ? (one, other) : (other, one);
    }

    private static IEnumerable<object[]> SeedRows(SignalBench bench)
    {
        string reference = bench.Fasta([.. bench.Coli, .. bench.Virus, .. bench.Basecalls]);
        string[] kinds = ["-e 8", "-e 6 --neighbors 3", "-e 6 --neighbors 3 --fixed-bits 22", "-e 4 --neighbors 5 --fixed-bits 22"];
        foreach (string seeds in kinds)
            yield return [$"`{seeds}`", Right(bench.R9Reads, seeds), Right(bench.R10Pieces, seeds)];

        int Right(SignalSet reads, string seeds) => bench.Right(reads, reference, $"--max-chunks 1 {seeds}").Length;
    }
}
