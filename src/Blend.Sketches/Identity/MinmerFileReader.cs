using System.Text;
using Blend.Files;
using Blend.Platform;
using Blend.Seeding;
using Blend.Sequences;

namespace Blend.Sketches.Identity;

/// <summary>Reads what <see cref="MinmerFileWriter"/> saved, a genome at a time and strictly in order.</summary>
internal sealed class MinmerFileReader
{
    // Lists are read so many items at a time, so that a wrong count runs into the end of the file and not out of memory.
    private const int Step = 4096;

    private readonly CheckedBlockReader _blocks;
    private readonly MinmerInterval[] _intervals = new MinmerInterval[Step];

    // In the next genome.
    private int _sequences;

    /// <param name="input">An input that starts with the format's signature.</param>
    public MinmerFileReader(InputBuffer input)
    {
        input.Skip(MinmerFileWriter.Magic.Length);
        _blocks = new CheckedBlockReader(input);
        if (_blocks.ReadInt() is not MinmerFileWriter.Version and int version)
            throw new BlendException($"{input.DisplayName}: the saved index has format {version}, which needs a later version of Blend");
        Minmers = new MinmerOptions(_blocks.ReadInt(), _blocks.ReadInt(), _blocks.ReadInt());
        _blocks.Require(Minmers.SketchSize <= Minmers.Window && Minmers is
        {
            KmerLength: >= MinmerOptions.MinKmerLength and <= SeedOptions.MaxItemLength,
            SegmentLength: >= MinmerOptions.MinSegmentLength and <= MinmerOptions.MaxSegmentLength,
            SketchSize: >= OverlapFilter.FewestShared and <= MinmerOptions.MaxSketchSize,
        });
        _sequences = ReadCount();
        _blocks.Require(HasMore);
    }

    public MinmerOptions Minmers { get; }

    public bool HasMore => _sequences > 0;

    public void AddNextTo(MinmerReference reference)
    {
        reference.Name = Encoding.UTF8.GetString(ReadList<byte>());
        long packedBytes = 0;
        for (; _sequences > 0; _sequences--)
        {
            ReadOnlySpan<byte> name = ReadList<byte>();
            int length = ReadCount();
            ReadIntervals(reference.Index, length);
            reference.Index.EndSequence(name, length);
            packedBytes += PackedSequences.BytesFor(length);
        }
        ReadBases(reference, packedBytes);
        _sequences = ReadCount();
        _blocks.Require(HasMore || _blocks.IsAtEnd);
    }

    private void ReadIntervals(SketchIndex<MinmerInterval> index, int length)
    {
        int lastStart = 0, lastPosition = length - Minmers.KmerLength;
        for (int left = ReadCount(); left > 0; left -= Step)
        {
            Span<MinmerInterval> intervals = _intervals.AsSpan(0, Math.Min(left, Step));
            _blocks.Read(intervals);
            foreach (MinmerInterval next in intervals)
            {
                _blocks.Require(next.Start >= lastStart && next.Start < next.End && next.End <= length && next.Position <= lastPosition);
                lastStart = next.Start;
            }
            index.Append(intervals);
        }
    }

    private void ReadBases(MinmerReference reference, long packedBytes)
    {
        ReadOnlySpan<long> starts = ReadList<long>(), ends = ReadList<long>();
        _blocks.Require(starts.Length == ends.Length);
        for (int run = 0; run < starts.Length; run++)
            _blocks.Require(starts[run] >= (run == 0 ? 0 : ends[run - 1]) && starts[run] < ends[run]);

        var packed = new NativeBuffer<byte>(reference.KeepsBases ? packedBytes : 0);
        if (reference.KeepsBases)
            reference.Bases = new PackedSequences(reference.Index.Catalog, packed, starts, ends);
        else
            packed.Dispose();
        Span<byte> unwanted = stackalloc byte[Step];
        for (long at = 0; at < packedBytes; at += Step)
        {
            int count = (int)Math.Min(Step, packedBytes - at);
            _blocks.Read(reference.KeepsBases ? packed.Slice(at, count) : unwanted[..count]);
        }
    }

    private ReadOnlySpan<T> ReadList<T>()
        where T : unmanaged
    {
        var items = default(Scratch<T>);
        int count = ReadCount();
        for (int done = 0, end; done < count; done = end)
        {
            end = done + Math.Min(Step, count - done);
            _blocks.Read(items.Keep(end)[done..]);
        }
        return items.Keep(count);
    }

    private int ReadCount()
    {
        int count = _blocks.ReadInt();
        _blocks.Require(count >= 0);
        return count;
    }
}
