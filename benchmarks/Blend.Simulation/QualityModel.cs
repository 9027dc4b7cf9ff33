namespace Blend.Simulation;

/// <summary>
/// Base qualities, each drawn alone from <paramref name="Letters"/>. Aligners do not weigh them, but constant ones would make
/// gzip and BAM far cheaper than they are.
/// </summary>
public sealed record QualityModel(string Letters)
{
    /// <summary>Seven bins, mostly the top one.</summary>
    public static QualityModel Hifi { get; } = new(new string('I', 50) + "DDDDD<<<7722+$");

    /// <summary>Every value from 3 to 34.</summary>
    public static QualityModel Ont { get; } = new(string.Concat(Enumerable.Range(3, 32).Select(quality => (char)('!' + quality))));

    /// <summary>Three bins, mostly the top one.</summary>
    public static QualityModel Illumina { get; } = new(new string('F', 29) + "::,");

    public SimulatedRead Apply(SeededRandom random, SimulatedRead read) => read with
    {
        Qualities = string.Create(read.Bases.Length, (random, Letters), static (qualities, state) =>
        {
            foreach (ref char quality in qualities)
                quality = state.Letters[state.random.Next(state.Letters.Length)];
        }),
    };
}
