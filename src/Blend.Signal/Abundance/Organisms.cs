using System.Text;
using Blend.Sequences;

namespace Blend.Signal.Abundance;

/// <summary>Which organism each reference sequence belongs to. Organisms are numbered in the order of the reference.</summary>
/// <param name="Names">Each organism's name.</param>
/// <param name="Lengths">Each organism's bases, over all its sequences.</param>
/// <param name="OfSequence">Each sequence's organism.</param>
internal sealed record Organisms(string[] Names, long[] Lengths, int[] OfSequence)
{
    /// <summary>A sequence that the table does not list, or any if there is no table, is an organism of its own.</summary>
    public static Organisms Read(string? path, SequenceCatalog catalog, Action<string> warn)
    {
        Dictionary<string, string> listed = path is null ? [] : OrganismTable.Read(path, catalog, warn);
        OrderedDictionary<string, long> lengths = [];
        int[] ofSequence = new int[catalog.Count];
        for (int sequence = 0; sequence < catalog.Count; sequence++)
        {
            string name = Encoding.UTF8.GetString(catalog.Name(sequence));
            name = listed.GetValueOrDefault(name, name);
            lengths[name] = lengths.GetValueOrDefault(name) + catalog.Length(sequence);
            ofSequence[sequence] = lengths.IndexOf(name);
        }
        return new Organisms([.. lengths.Keys], [.. lengths.Values], ofSequence);
    }
}
