using System.Text;
using Blend.Simulation;

namespace Blend.Compare.Inputs;

/// <summary>How the sample's second copy of each family differs from the reference's, apart from SNPs.</summary>
internal enum SecondCopy
{
    HasTheIndel,
    Unchanged,
    Converted,
}

/// <summary>Families of two copies, of which the reference's first has a long indel, and reads of a homozygous sample.</summary>
internal sealed record DuplicatedSample(SecondCopy Change, ErrorModel Errors, int Families) : Dataset
{
    private const int CopyLength = 30_000, SpacerLength = 2_000, TractLength = 2_000, ReadLength = 12_000, Depth = 12;

    private static readonly double[] Divergences = [0.03, 0.01, 0.003, 0.001];
    private static readonly ErrorModel Snps = new(Substitutions: 0.001, 0, 0);

    public override string Description => Percent(Errors) + Change switch
    {
        SecondCopy.HasTheIndel => ", the indel in both copies",
        SecondCopy.Unchanged => ", the indel as in the reference",
        _ => ", a converted tract",
    };

    /// <summary>The sample's variants, in those columns of VCF that scoring reads.</summary>
    public static string VariantsOf(InputFiles files) => $"{files.Folder}/truth.vcf";

    public override void Write(InputFiles files, SeededRandom random)
    {
        StringBuilder reference = new(), sample = new();
        using StreamWriter truth = File.CreateText(VariantsOf(files));
        for (int family = 0; family < Families; family++)
        {
            string second = Genomes.Random(random, CopyLength);
            string first = new ErrorModel(Divergences[family % Divergences.Length], 0, 0).Apply(random, second);
            int place = random.Next(CopyLength / 3, CopyLength / 2), length = random.Next(300, 6000);
            bool isDeletion = family / Divergences.Length % 2 == 0;
            (int deleted, string inserted) = isDeletion ? (length, "") : (0, Genomes.Random(random, length));

            string before = Spacer() + WithIndel(first, place) + Spacer(), after = Spacer(), original = before + second + after;
            if (Change == SecondCopy.Converted)
                second = second.Remove(place, TractLength).Insert(place, first.Substring(place, TractLength));
            string carried = Snps.Apply(random, before + second + after);
            (int start, bool gainsIndel) = (before.Length + place, Change == SecondCopy.HasTheIndel);
            for (int i = 0; i < original.Length; i++)
            {
                if (carried[i] != original[i] && !(gainsIndel && i >= start && i < start + deleted))
                    Record(i + 1, $"{carried[i]}", ".");
            }
            if (gainsIndel)
                Record(start, ".", $"SVTYPE={(isDeletion ? "DEL" : "INS")};SVLEN={length}");
            reference.Append(original);
            sample.Append(gainsIndel ? WithIndel(carried, start) : carried);

            string WithIndel(string bases, int at) => bases.Remove(at, deleted).Insert(at, inserted);
            void Record(int at, string allele, string info) =>
                truth.WriteLine($"{Contig}\t{reference.Length + at}\t.\t.\t{allele}\t.\t.\t{info}");
        }
        SequenceFiles.WriteFasta(files.Genome, (Contig, reference.ToString()));
        files.WriteReads(ReadSimulator.Sample(random, Contig, sample.ToString(), Errors, ReadLength, Depth));

        string Spacer() => Genomes.Random(random, SpacerLength);
    }
}
