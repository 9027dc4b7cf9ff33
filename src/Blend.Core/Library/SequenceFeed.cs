using System.Buffers;
using System.Text;
using Blend.Files;

namespace Blend;

/// <summary>Presents sequences in memory as FASTA, one at a time, so that they take the same way in as a file does.</summary>
internal static class SequenceFeed
{
    public const string DisplayName = "the given sequences";

    private static readonly SearchValues<char> Letters = SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz");

    public static Stream Open(IEnumerable<NamedSequence> sequences) => PulledStream.Of(sequences.Select(sequence =>
    {
        Check(sequence ?? throw new ArgumentException("One of the sequences is null."));
        return new ReadOnlyMemory<byte>(Encoding.UTF8.GetBytes($">{sequence.Name}\n{sequence.Bases}\n"));
    }));

    public static void Check(NamedSequence sequence)
    {
        string name = sequence.Name;
        if (name.Length == 0 || name.Any(letter => char.IsWhiteSpace(letter) || char.IsControl(letter)))
            throw new BlendException($"sequence '{name.ReplaceLineEndings(" ")}': a name must be one word");
        CheckLetters(name, sequence.Bases);
    }

    public static void CheckLetters(string name, ReadOnlySpan<char> bases)
    {
        if (bases.IndexOfAnyExcept(Letters) is >= 0 and int at)
            throw new BlendException($"sequence '{name}': the character at position {at + 1} (U+{(int)bases[at]:X4}) is not a letter");
    }
}
