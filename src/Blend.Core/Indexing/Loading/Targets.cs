using Blend.Platform;
using Blend.Sequences;

namespace Blend.Indexing.Loading;

/// <summary>What is kept of the target file.</summary>
/// <param name="keepsBases">Only alignment needs the bases.</param>
/// <param name="keepsFingerprints">Only overlap needs to recognise a query among the targets.</param>
/// <param name="limit">Past it, seeds and bases go to temporary files.</param>
internal sealed class Targets(bool keepsBases, bool keepsFingerprints, MemoryLimit? limit = null) : IDisposable
{
    private readonly bool _keepsBases = keepsBases;
    private readonly List<uint> _fingerprints = [];
    private bool _hasOutgrownMemory;

    public SequenceCatalog Catalog { get; init; } = new();

    public PackedSequences? Bases { get; private set; } = keepsBases ? new PackedSequences() : null;

    /// <summary>Whether a very short target gets a narrower window. Its seeds then include all the usual ones.</summary>
    public bool SeedsShortOnesDensely { get; init; }

    public SeedStore Seeds { get; } = new();

    /// <summary>If set, the seeds go here instead. Bins are quicker and smaller, but lose the order of the reads.</summary>
    public SeedBins? Bins { get; init; }

    /// <summary>Where the seeds go after <see cref="UseBlocks"/>.</summary>
    public SeedBlocks? Blocks { get; private set; }

    /// <summary>What takes the seeds in input order, unless there are bins.</summary>
    public ISeedSink Sink => Blocks ?? (ISeedSink)Seeds;

    /// <summary>The memory of the machine, or what a container allows.</summary>
    public long AvailableBytes { get; init; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>A checksum of each sequence's letters, if they are kept.</summary>
    public IReadOnlyList<uint> Fingerprints => _fingerprints;

    private bool MaySpill => limit is not null && limit.IsPassedBy(long.MaxValue);

    /// <summary>Has the seeds go straight to the form that an <see cref="OverlapTable"/> needs, unless they may have to spill.</summary>
    public void UseBlocks() => Blocks = MaySpill ? null : new SeedBlocks(Catalog.Extents);

    /// <summary>Keeps the bases of the sequences that follow, at least until <see cref="ReleaseBases"/>.</summary>
    public void HoldBases() => Bases ??= new PackedSequences();

    public void ReleaseBases()
    {
        if (_keepsBases)
            return;
        Bases?.Dispose();
        Bases = null;
    }

    /// <summary>Moves to temporary files if a sequence of this length would pass the limit. Call it before appending its seeds.</summary>
    public void MakeRoom(int length)
    {
        if (limit is null || !limit.IsPassedBy(Catalog.Extents.Total + length))
            return;
        if (Bins is null)
            Seeds.Spill(limit);
        else
            Bins.SpilledBy = limit;
        Bases?.Spill(limit);
    }

    /// <summary>Adds a sequence, but neither its seeds nor its packed bases.</summary>
    public void Add(ReadOnlySpan<byte> name, ReadOnlySpan<byte> letters)
    {
        Catalog.Add(name, letters.Length);
        Bases?.EndSequence(letters.Length);
        if (keepsFingerprints)
            _fingerprints.Add(Checksum.Of(letters));
    }

    /// <summary>True once, when an index from the bins would leave little memory for anything else.</summary>
    public bool HasJustOutgrownMemory()
    {
        // What the system and the reads leave.
        const double UsableShare = 0.85;
        if (_hasOutgrownMemory || Bins is null || MaySpill)
            return false;
        return _hasOutgrownMemory =
            SeedIndex.BytesFor(Bins.Count, Catalog.Extents.Total) + (Bases?.ByteCount ?? 0) > UsableShare * AvailableBytes;
    }

    /// <summary>Readies the catalog and the bases for reading, once every sequence is added.</summary>
    public void Seal()
    {
        Catalog.Seal();
        Bases?.Seal();
    }

    public void Dispose()
    {
        Bases?.Dispose();
        Seeds.Dispose();
        Bins?.Dispose();
        Blocks?.Dispose();
    }
}
