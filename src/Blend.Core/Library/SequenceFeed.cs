using System.Buffers;
using System.Text;
using Blend.Files;
using Blend.Indexing.Loading;

namespace Blend;

/// <summary>Presents sequences in memory as FASTA, one at a time, so that they take the same way in as a file does.</summary>
internal sealed class SequenceFeed(IEnumerable<NamedSequence> sequences) : IDisposable
{
    public const string DisplayName = "the given sequences";

    private static readonly SearchValues<char> Letters = SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz");

    private readonly IEnumerator<NamedSequence> _sequences = sequences.GetEnumerator();
    private ReadOnlyMemory<byte> _pending;

    public Stream AsStream() => new PulledStream(Read);

    public TargetFile AsTargets() => new(AsStream(), DisplayName);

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

    public void Dispose() => _sequences.Dispose();

    private int Read(Span<byte> buffer)
    {
        if (_pending.IsEmpty && _sequences.MoveNext())
        {
            NamedSequence sequence = _sequences.Current ?? throw new ArgumentException("One of the sequences is null.");
            Check(sequence);
            _pending = Encoding.UTF8.GetBytes($">{sequence.Name}\n{sequence.Bases}\n");
        }
        int count = Math.Min(buffer.Length, _pending.Length);
        _pending.Span[..count].CopyTo(buffer);
        _pending = _pending[count..];
        return count;
    }
}
