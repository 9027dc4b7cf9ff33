namespace Blend.Simulation;

/// <summary>Operations on bases held as text.</summary>
public static class Dna
{
    private const string Alphabet = "ACGT";

    private static readonly char[] Complements = BuildComplements();

    /// <summary>The other strand. Case is kept, and anything but A, C, G and T stands for itself.</summary>
    public static string ReverseComplement(string bases) => string.Create(bases.Length, bases, static (result, source) =>
    {
        char[] complements = Complements;
        for (int i = 0; i < result.Length; i++)
        {
            char letter = source[source.Length - 1 - i];
            result[i] = letter < complements.Length ? complements[letter] : letter;
        }
    });

    internal static char RandomBase(SeededRandom random) => Alphabet[random.Next(Alphabet.Length)];

    internal static char OtherBase(SeededRandom random, char original) =>
        Alphabet[(Alphabet.IndexOf(original) + random.Next(1, Alphabet.Length)) % Alphabet.Length];

    internal static string EitherStrand(SeededRandom random, string bases) =>
        random.NextBool() ? ReverseComplement(bases) : bases;

    private static char[] BuildComplements()
    {
        char[] table = [.. Enumerable.Range(0, 128).Select(code => (char)code)];
        foreach ((char letter, char complement) in "ACGTacgt".Zip("TGCAtgca"))
            table[letter] = complement;
        return table;
    }
}
