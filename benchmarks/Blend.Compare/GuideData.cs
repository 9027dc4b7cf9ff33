using Blend.Simulation;

namespace Blend.Compare;

/// <summary>Writes the reads that only the guide uses, beside the sample's genome. data/README.md lists them.</summary>
internal sealed class GuideData(string folder)
{
    private const string Contig = "chr1";

    private readonly string _genome = string.Concat(File.ReadLines($"{folder}/genome.fa").Skip(1));

    public void Write()
    {
        WriteVariantReads(new(1));
        WriteTranscripts(new(2));
        WriteMethylationCalls(new(3));
        WriteMixture(new(4));
    }

    private void WriteVariantReads(SeededRandom random)
    {
        char[] bases = _genome.ToCharArray(0, 24_000);
        foreach (int position in (int[])[4_000, 9_000, 20_000])
            bases[position - 1] = bases[position - 1] == 'A' ? 'G' : 'A';
        string donor = Donor.Plant(random, new string(bases), [new(VariantKind.Deletion, Position: 15_000, Length: 500)]).Bases;

        (SimulatedRead First, SimulatedRead Second)[] pairs =
            [.. Enumerable.Range(0, 1_200).Select(n => ReadSimulator.Pair(random, "donor", donor, ErrorModel.Illumina, 150, n))];
        SequenceFiles.WriteFastq($"{folder}/donor_1.fq.gz", pairs.Select(pair => pair.First));
        SequenceFiles.WriteFastq($"{folder}/donor_2.fq.gz", pairs.Select(pair => pair.Second));
        SequenceFiles.WriteFastq($"{folder}/donor.fq.gz",
            ReadSimulator.Sample(random, "donor", donor, ErrorModel.Q20, 6_000, depth: 15));
    }

    private void WriteTranscripts(SeededRandom random)
    {
        List<(int Start, int End)> exons = [];
        for (int start = 30_000; exons.Count < 4; start = Find("CAG", exons[^1].End + 1_000) + 3)
            exons.Add((start, Find("GTA", start + 150)));
        Gene[] isoforms = [new(exons, IsReverse: false), new([exons[0], exons[1], exons[3]], IsReverse: false)];

        File.WriteAllLines($"{folder}/genes.bed", isoforms.Select((isoform, i) => isoform.ToBed12(Contig, $"isoform{i + 1}")));
        SequenceFiles.WriteFastq($"{folder}/cdna.fq.gz", Enumerable.Range(0, 30).Select(serial =>
            Named($"cdna{serial}", isoforms[serial < 20 ? 0 : 1].LongRead(random, _genome, ErrorModel.Q20).Bases)));

        int Find(string signal, int from) => _genome.IndexOf(signal, from, StringComparison.Ordinal);
    }

    // Unaligned SAM, as from a basecaller. Every CpG has a call, which is "methylated" in the reads of one haplotype.
    private void WriteMethylationCalls(SeededRandom random)
    {
        string[] header = ["@HD\tVN:1.6\tSO:unknown", "@RG\tID:run1\tSM:sample1"];
        File.WriteAllLines($"{folder}/calls.sam", [.. header, .. Enumerable.Range(0, 6).Select(Call)]);

        string Call(int serial)
        {
            var origin = new ReadOrigin(Contig, 50_000 - random.Next(500, 1_000), 50_000 + random.Next(500, 1_000), serial >= 4);
            string bases = ReadSimulator.Copy(random, _genome, ErrorModel.Hifi, origin, serial).Bases;
            int[] cytosines = [.. Enumerable.Range(0, bases.Length - 1).Where(i => bases[i] == 'C')];
            int[] called = [.. Enumerable.Range(0, cytosines.Length).Where(n => bases[cytosines[n] + 1] == 'G')];
            string skips = string.Join(',', called.Select((n, i) => i == 0 ? n : n - called[i - 1] - 1));
            string odds = string.Join(',', called.Select(_ => serial % 2 == 0 ? 250 : 5));
            return $"call{serial}\t4\t*\t0\t0\t*\t*\t0\t0\t{bases}\t*\tRG:Z:run1\tMM:Z:C+m?,{skips};\tML:B:C,{odds}";
        }
    }

    // The last three microbial reads each hold a distant relative of 200 bases of the host.
    private void WriteMixture(SeededRandom random)
    {
        IEnumerable<SimulatedRead> host = ReadSimulator.Sample(random, Contig, _genome, ErrorModel.Ont, 3_000, depth: 1).Take(20)
            .Select((read, serial) => Named($"host{serial}", read.Bases));
        IEnumerable<SimulatedRead> microbe = Enumerable.Range(0, 10).Select(serial =>
        {
            string shared = serial >= 7 ? ErrorModel.Divergence(0.12).Apply(random, _genome[60_000..60_200]) : "";
            return Named($"microbe{serial}", Genomes.Random(random, 1_500) + shared + Genomes.Random(random, 1_500));
        });
        SequenceFiles.WriteFastq($"{folder}/mixed.fq.gz", [.. host, .. microbe]);
    }

    private static SimulatedRead Named(string name, string bases) => new(name, bases, Contig, 0, 0, IsReverse: false);
}
