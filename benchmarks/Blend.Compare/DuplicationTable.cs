using Blend.Compare.Inputs;
using Blend.Compare.Running;
using Blend.Compare.Scoring;
using Blend.Simulation;

namespace Blend.Compare;

internal sealed record DuplicationTable() : Table("duplications", "Calling variants in duplications, with Sniffles2 and bcftools")
{
    // The arguments are the folder, the genome and the threads.
    private const string Callers = """
        set -eo pipefail; cd "$0"
        samtools sort -l0 --write-index -o mapped.bam mapped.sam
        sniffles --input mapped.bam --vcf large.vcf --threads "$2" --allow-overwrite
        bcftools mpileup -Ou -BI -q20 -f "$1" mapped.bam | bcftools call -Ou -mv | bcftools view -i 'QUAL>=20' -o small.vcf
        rm mapped.*
        """;

    private static readonly (DuplicatedSample Input, string Flags)[] Rows =
    [
        .. from reads in ((ErrorModel Errors, string Flags)[])[(ErrorModel.Hifi, "-ax map-hifi"), (ErrorModel.Ont, "-ax map-ont")]
           from change in Enum.GetValues<SecondCopy>()
           let families = change == SecondCopy.HasTheIndel ? 16 : 8
           select (new DuplicatedSample(change, reads.Errors.InBursts(), families), reads.Flags),
    ];

    protected override IEnumerable<Dataset> Inputs => Rows.Select(row => row.Input);

    protected override (string, string)[] Tools => [("sniffles", "sniffles"), ("bcftools", "bcftools")];

    public override IEnumerable<string> Lines(Comparison comparison) =>
        Header(["Input", "Options", "SVs", "True SV calls", "False SV calls", "SNPs", "True SNP calls", "False SNP calls"])
            .Concat(Rows.Select(row => Row(comparison, row.Input, row.Flags)));

    private static string Row(Comparison comparison, DuplicatedSample input, string flags)
    {
        InputFiles files = comparison.Prepare(input);
        ILookup<bool, Variant> truth = Variant.Parse(File.ReadLines(DuplicatedSample.VariantsOf(files))).ToLookup(one => one.IsStructural);
        Programs.Run("samtools", ["faidx", files.Genome], comparison.TimeLimit);

        // Nothing is timed and the pileup takes one thread, so the programs run side by side.
        var runs = Task.WhenAll(comparison.Mappers([[]]).Select((mapper, i) => Task.Run(() => Call(mapper, $"{files.Folder}/calls{i}"))));
        string[] cells = [.. SideBySide(runs.GetAwaiter().GetResult())];
        return Line(
            [input.Description, $"`{flags}`", $"{truth[true].Count()}", .. cells[..2], $"{truth[false].Count():N0}", .. cells[2..]]);

        string[] Call(string[] mapper, string folder)
        {
            Directory.CreateDirectory(folder);
            comparison.Map(mapper, flags, files, $"{folder}/mapped.sam");
            Programs.Run("bash", ["-c", Callers, folder, files.Genome, $"{comparison.Threads}"], comparison.TimeLimit);
            (int True, int False) large = Variant.Score(truth[true], Variant.Parse(File.ReadLines($"{folder}/large.vcf")));
            (int True, int False) small = Variant.Score(truth[false], Variant.Parse(File.ReadLines($"{folder}/small.vcf")));
            return [$"{large.True}", $"{large.False}", $"{small.True:N0}", $"{small.False:N0}"];
        }
    }
}
