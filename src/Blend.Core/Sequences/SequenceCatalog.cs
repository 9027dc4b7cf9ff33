using System.Runtime.InteropServices;
using Blend.Platform;

namespace Blend.Sequences;

/// <summary>The names and lengths of the target sequences, numbered in input order.</summary>
internal sealed class SequenceCatalog(int mostSequences = SequenceCatalog.MaxSequences, int mostNameBytes = SequenceCatalog.MaxNameBytes)
{
    /// <summary>Tables with a few entries for each sequence must fit an array, and so must the names.</summary>
    public const int MaxSequences = 250_000_000, MaxNameBytes = 2_000_000_000;

    private readonly List<byte> _nameBytes = [];
    private readonly Boundaries _names = new();
    private readonly HashSet<int> _circular = [];

    // Open addressing over sequence numbers plus one; a dictionary of strings would cost an object for each read.
    private int[] _byName = [0];

    /// <summary>Where each sequence lies when all are laid end to end.</summary>
    public Boundaries Extents { get; } = new();

    public int Count => Extents.Count;

    /// <summary>The first sequence that has the name of an earlier one, or -1. Valid after <see cref="Seal"/>.</summary>
    public int FirstDuplicate { get; private set; } = -1;

    /// <summary>The sequences whose end runs on into their start, in order.</summary>
    public IEnumerable<int> Circular => _circular.Order();

    public bool HasCircular => _circular.Count > 0;

    public bool IsCircular(int sequence) => HasCircular && _circular.Contains(sequence);

    public void MarkCircular(int sequence) => _circular.Add(sequence);

    public int Length(int sequence) => Extents.Length(sequence);

    public ReadOnlySpan<byte> Name(int sequence) =>
        CollectionsMarshal.AsSpan(_nameBytes).Slice((int)_names.Start(sequence), _names.Length(sequence));

    /// <summary>Asks for what <see cref="Name"/> and <see cref="Length"/> will read. Among millions, each misses the cache.</summary>
    public void Prefetch(int sequence)
    {
        Simd.Prefetch(in MemoryMarshal.GetReference(Name(sequence)));
        Extents.Prefetch(sequence);
    }

    /// <summary>The limit that one more sequence would pass, in words, or null.</summary>
    public string? LimitPassedBy(ReadOnlySpan<byte> name) =>
        Count == mostSequences ? $"there are more target sequences than the limit of {mostSequences}"
        : _names.Total + name.Length > mostNameBytes ? $"the targets' names take more than the limit of {mostNameBytes} bytes"
        : null;

    public void Add(ReadOnlySpan<byte> name, int length)
    {
        if (LimitPassedBy(name) is { } limit)
            throw new BlendException(limit);
        _nameBytes.AddRange(name);
        _names.Add(name.Length);
        Extents.Add(length);
    }

    /// <summary>Readies the look-ups by position and by name, once every sequence is added.</summary>
    public void Seal()
    {
        Extents.Seal();
        _byName = new int[2 << int.Log2((2 * Count) + 1)];
        for (int sequence = 0; sequence < Count; sequence++)
        {
            ref int slot = ref SlotOf(Name(sequence));
            if (slot == 0)
                slot = sequence + 1;
            else if (FirstDuplicate < 0)
                FirstDuplicate = sequence;
        }
    }

    /// <summary>The first sequence of a name, or -1.</summary>
    public int Find(ReadOnlySpan<byte> name) => SlotOf(name) - 1;

    /// <summary>The same, if that sequence has this length too.</summary>
    public int Find(ReadOnlySpan<byte> name, int length) => Find(name) is >= 0 and int found && Length(found) == length ? found : -1;

    private ref int SlotOf(ReadOnlySpan<byte> name)
    {
        var hash = default(HashCode);
        hash.AddBytes(name);
        int mask = _byName.Length - 1, at = hash.ToHashCode() & mask;
        while (_byName[at] != 0 && !Name(_byName[at] - 1).SequenceEqual(name))
            at = (at + 1) & mask;
        return ref _byName[at];
    }
}
