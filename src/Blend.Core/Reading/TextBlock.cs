using System.Runtime.ExceptionServices;
using Blend.Files;
using Blend.Pipeline;
using Blend.Sequences;

namespace Blend.Reading;

/// <summary>
/// A piece of FASTA or FASTQ text, cut anywhere, and what a <see cref="BlockParser"/> made of it. Offsets count from the start of the
/// whole text. It can be reused.
/// </summary>
internal sealed class TextBlock
{
    /// <summary>In place of an offset that there is not.</summary>
    public const long None = -1;

    /// <summary>Once a block is loaded, it has its bytes or its fault. Once it is parsed, it has its records.</summary>
    public const long Loaded = 1, Parsed = 2;

    public KeptChunk Chunk { get; } = new();

    public ArraySegment<byte> Bytes => Chunk.Bytes;

    public long Offset { get; set; }

    /// <summary>What went wrong in getting the bytes, which are then of no use.</summary>
    public ExceptionDispatchInfo? Fault { get; set; }

    public bool IsLast => Fault is not null || Bytes.Count == 0;

    /// <summary>Reaches <see cref="Loaded"/>, and then <see cref="Parsed"/>.</summary>
    public EventCount Progress { get; private set; } = new();

    /// <summary>The records that end in this block. The first usually starts in the block before.</summary>
    public SharedBatch Batch { get; set; } = null!;

    /// <summary>The offset of each record's header, ascending.</summary>
    public List<long> Starts { get; } = [];

    /// <summary>Where the parser stood after the last of them.</summary>
    public long RecordsEnd { get; set; }

    /// <summary>From this offset on, a record must be looked for in the next block.</summary>
    public long Tail { get; set; }

    /// <summary>
    /// In the middle of a long FASTA record, the text of the bases that open the block. They are then the first record of
    /// <see cref="Batch"/>, whose start is <see cref="None"/>.
    /// </summary>
    public (long Start, long End) Letters { get; set; }

    public void Reset(SharedBatch batch)
    {
        (Batch, Fault, Tail, Letters) = (batch, null, long.MaxValue, (None, None));
        Starts.Clear();
        Progress = new EventCount();
    }
}
