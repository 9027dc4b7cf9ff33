using Blend.Simulation;

namespace Blend.Tests.Baseline;

/// <summary>A read of the baseline. One with structural variants has several origins, and none is given.</summary>
internal sealed record BaselineRead(string Name, string Bases, ReadOrigin? Origin);

/// <summary>A preset, and the reads that it is tried on.</summary>
internal sealed record BaselineCase(string Preset, ErrorModel Errors, bool Aligns = true)
{
    private const int ReadCount = 2000, ReadsWithVariants = 100, MateLength = 150;

    public static IReadOnlyDictionary<string, BaselineCase> All { get; } = new BaselineCase[]
    {
        new("map-ont", ErrorModel.Ont), new("map-ont", ErrorModel.Ont, Aligns: false), new("lr:hq", ErrorModel.Q20),
        new("map-hifi", ErrorModel.Hifi), new("map-pb", ErrorModel.Clr), new("map-iclr", ErrorModel.Illumina),
        new("map-iclr-prerender", ErrorModel.Illumina), new("lr:hqae", ErrorModel.Hifi), new("asm5", ErrorModel.Divergence(0.001)),
        new("asm10", ErrorModel.Divergence(0.01)), new("asm20", ErrorModel.Divergence(0.03)),
        new("sr", ErrorModel.Illumina), new("splice", ErrorModel.Ont),
        new("splice:hq", ErrorModel.Hifi), new("splice:sr", ErrorModel.Illumina), new("ava-hifi", ErrorModel.Hifi, Aligns: false),
        new("ava-ont", ErrorModel.Ont, Aligns: false), new("ava-pb", ErrorModel.Clr, Aligns: false),
    }.ToDictionary(chosen => chosen.Name);

    public string Name => Preset.Replace(':', '-') + (Aligns || IsOverlap ? "" : "-unaligned");

    public string Flags => Aligns ? $"-c -x {Preset}" : $"-x {Preset}";

    public bool IsOverlap => Preset.StartsWith("ava", StringComparison.Ordinal);

    private bool IsSpliced => Preset.StartsWith("splice", StringComparison.Ordinal);

    private bool IsPaired => Preset.EndsWith("sr", StringComparison.Ordinal);

    /// <summary>The same reads every time. Mates follow each other.</summary>
    public BaselineRead[] Reads(BaselineGenome genome)
    {
        var random = new SeededRandom(1);
        List<BaselineRead> reads = IsOverlap || IsSpliced || IsPaired ? [] :
        [
            .. EventReads.From(random, genome.Chr1, Errors, ReadsWithVariants)
                .Select(read => new BaselineRead($"sv-{read.Name}", read.Bases, null)),
        ];
        // Short reads cost little, and a rare mistake needs many to show.
        while (reads.Count < (IsPaired ? 2 * ReadCount : ReadCount))
        {
            // Long reads have 250 bases to 8 kb, evenly over the powers of two.
            int length = IsPaired ? random.Next(300, 550) : random.Next(250, 500) << random.Next(5);
            (ReadOrigin origin, string bases) =
                IsOverlap ? genome.Locus(random, length) : IsSpliced ? genome.Transcript(random, length) : genome.Stretch(random, length);
            string name = origin.ToName(reads.Count);
            reads.Add(IsPaired ? Mate("/1", bases) : new(name, Errors.Apply(random, bases), origin));
            if (IsPaired)
                reads.Add(Mate("/2", Dna.ReverseComplement(bases)));

            BaselineRead Mate(string suffix, string strand) => new(name + suffix, Errors.Apply(random, strand[..MateLength]), origin);
        }
        return [.. reads];
    }
}
