using Blend.Hits;
using Blend.Indexing;
using Blend.Pipeline;
using Blend.Platform;
using Blend.Runs;
using Blend.Sequences;
using Blend.Writing;

namespace Blend;

/// <summary>
/// The scratch memory with which one thread maps for a <see cref="Mapper"/>. Bases must be letters. Hits last until the next read is
/// mapped, and what describes a hit until the next call.
/// </summary>
internal sealed class MappingWorker(MapOptions options, Reference reference, PairLedger? ledger) : IDisposable
{
    // As in "\tcs:Z:".
    private const int TagPrefixLength = 6;

    private readonly SequenceBatch _batch = new();
    private readonly TextBuffer _tag = new();
    private readonly AlignmentText _cigar = new(reference.Bases, new OutputOptions { ExplicitMatches = options.Output.ExplicitMatches });
    private readonly AlignmentText _cs = new(reference.Bases, new OutputOptions { Differences = DifferenceForm.Short });
    private readonly AlignmentText _ds = new(reference.Bases, new OutputOptions { Differences = DifferenceForm.WithUncertainty });
    private readonly AlignmentText _md = new(reference.Bases, new OutputOptions { MismatchString = true });
    private IQueryMapper? _singles;
    private IPairMapper? _pairs;

    public MappedRead Map(ReadOnlySpan<byte> name, ReadOnlySpan<byte> bases)
    {
        _singles ??= NewMapper(options);
        _batch.Clear();
        _batch.Add(name, bases);
        return _singles.Map(_batch[0], ledger is null ? -1 : reference.Catalog.Find(name, bases.Length));
    }

    /// <summary>With any preset, as <c>--frag=yes</c> does.</summary>
    public MappedPair Map(ReadOnlySpan<byte> name, ReadOnlySpan<byte> first, ReadOnlySpan<byte> second)
    {
        _pairs ??= (IPairMapper)NewMapper(options with { ShortReads = options.ShortReads with { ReadsMates = true } });
        _batch.Clear();
        _batch.Add(name, first);
        _batch.Add(name, second);
        return _pairs.Map(_batch[0], _batch[1]);
    }

    public bool Reports(Hit hit) => !hit.HasBetter || options.Output.Secondaries;

    /// <summary>Packed as in BAM.</summary>
    public ReadOnlySpan<uint> Cigar(Hit hit, SequenceRecord read)
    {
        _cigar.Load(hit, read.Bases);
        return _cigar.Operations(hit);
    }

    public ReadOnlySpan<byte> CsTag(Hit hit, SequenceRecord read) => ValueOfTag(_cs, hit, read);

    public ReadOnlySpan<byte> DsTag(Hit hit, SequenceRecord read) => ValueOfTag(_ds, hit, read);

    public ReadOnlySpan<byte> MdTag(Hit hit, SequenceRecord read) => ValueOfTag(_md, hit, read);

    public void Dispose() => _batch.Dispose();

    private IQueryMapper NewMapper(MapOptions chosen) =>
        QueryMappers.For(chosen, reference, ledger, new ReadTrace(new RunCounters()), new ThreadBudget(0));

    private ReadOnlySpan<byte> ValueOfTag(AlignmentText writer, Hit hit, SequenceRecord read)
    {
        _tag.Clear();
        writer.Load(hit, read.Bases);
        writer.WriteDifferenceTags(hit, _tag);
        return _tag.Written[TagPrefixLength..];
    }
}
