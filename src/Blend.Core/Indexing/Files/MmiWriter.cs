using System.Runtime.InteropServices;
using Blend.Files;
using Blend.Pipeline;
using Blend.Platform;
using Blend.Reading;
using Blend.Seeding;
using Blend.Sequences;

namespace Blend.Indexing.Files;

/// <summary>Saves minimap2's index, in one part. <see cref="MmiSequences"/> describes the file.</summary>
/// <remarks>
/// The low bits of a hash choose its bucket. A bucket lists the places of its repeated minimizers, and then has a pair of words for each
/// minimizer: twice the rest of the hash, plus 1 if it is unique; and its one place, or where its places start and their count.
/// </remarks>
internal sealed class MmiWriter(Reference reference, SeedOptions seeds, int threads)
{
    private const int HomopolymerFlag = 1, RestBits = 42, BinBits = 8, Chunk = 64 << 10;

    // Each pass sketches everything, and keeps the minimizers of some buckets. This many take 4 GB.
    private const long MostInPass = 250_000_000;

    private readonly SequenceCatalog _catalog = reference.Catalog;
    private readonly int _bucketBits = Math.Min(14, 2 * seeds.ItemLength);
    private readonly TextBuffer _bytes = new(), _places = new(), _pairs = new();

    // Neighbouring buckets share a bin, which is sorted as one.
    private int BinShift => Math.Max(0, _bucketBits - BinBits);

    public void Save(OutputSink sink, MemoryLimit limit, Action<string> warn)
    {
        PackedSequences bases = reference.Bases ?? throw new BlendException("a .mmi file needs the bases, which this target lacks");
        if (_catalog.HasCircular)
            warn("a .mmi file cannot mark a sequence as circular; give --circular when mapping to it");
        WriteHeader(sink);
        long total = _catalog.Extents.Total, minimizers = 2 * total / (seeds.Window + 1);
        int bins = 1 << (_bucketBits - BinShift), passes = Math.Max(limit.PartsFor(total), 1 + (int)(minimizers / MostInPass));
        foreach (int[] pass in Enumerable.Range(0, bins).Chunk(((bins - 1) / passes) + 1))
            WriteBins(pass[0], pass.Length, bases, sink);
        WriteBases(bases, sink);
        sink.Commit();
    }

    private void WriteHeader(OutputSink sink)
    {
        _bytes.Append(MmiSequences.Magic).AppendBinary(seeds.Window).AppendBinary(seeds.ItemLength).AppendBinary(_bucketBits)
            .AppendBinary(_catalog.Count).AppendBinary(seeds.CompressHomopolymers ? HomopolymerFlag : 0);
        for (int sequence = 0; sequence < _catalog.Count; sequence++)
        {
            ReadOnlySpan<byte> name = _catalog.Name(sequence);
            if (name.Length > byte.MaxValue)
                throw new BlendException($"reference sequence {sequence + 1} ({InputReport.Show(name)}): .mmi allows names of 255 bytes");
            _bytes.Append((byte)name.Length).Append(name).AppendBinary(_catalog.Length(sequence));
            Flush(sink);
        }
    }

    // A key is the bucket and then the rest of the hash. A place has the sequence in its upper half.
    private void WriteBins(int firstBin, int count, PackedSequences bases, OutputSink sink)
    {
        var bins = Enumerable.Range(0, count).Select(_ => (Keys: new AppendBuffer<long>(), Places: new AppendBuffer<long>())).ToArray();
        ParallelWork.For(threads, _catalog.Count, () =>
        {
            var sketcher = new MmiSketcher(bases, seeds);
            return sequence => sketcher.Sketch(sequence, _catalog.Length(sequence), minimizers => Deal(minimizers, sequence));
        });
        ParallelWork.For(threads, count, () => bin => From(0, bins[bin].Keys).Sort(From(0, bins[bin].Places)));
        for (int bin = 0; bin < count; bin++)
        {
            using AppendBuffer<long> keys = bins[bin].Keys, places = bins[bin].Places;
            for (int bucket = (firstBin + bin) << BinShift, done = 0; bucket < (firstBin + bin + 1) << BinShift; bucket++)
                done += WriteBucket(bucket, From(done, keys), From(done, places), sink);
        }

        static Span<long> From(int start, AppendBuffer<long> words) => words.Items.Slice(start, checked((int)words.Count) - start);

        void Deal(List<(ulong Hash, uint Place)> minimizers, int sequence)
        {
            lock (bins)
            {
                foreach ((ulong hash, uint place) in minimizers)
                {
                    long bucket = (long)(hash & ItemHash.Mask(_bucketBits)), bin = (bucket >> BinShift) - firstBin;
                    if (bin < 0 || bin >= count)
                        continue;
                    bins[bin].Keys.Append([(bucket << RestBits) | (long)(hash >> _bucketBits)]);
                    bins[bin].Places.Append([((long)sequence << 32) | place]);
                }
            }
        }
    }

    // Returns how many of the minimizers were the bucket's.
    private int WriteBucket(long bucket, Span<long> keys, Span<long> places, OutputSink sink)
    {
        _places.Clear();
        _pairs.Clear();
        int start = 0;
        for (int count; start < keys.Length && keys[start] >> RestBits == bucket; start += count)
        {
            count = keys[start..].IndexOfAnyExcept(keys[start]) is > 0 and int next ? next : keys.Length - start;
            _pairs.AppendBinary((2 * (keys[start] - (bucket << RestBits))) + (count == 1 ? 1 : 0), sizeof(long))
                .AppendBinary(count == 1 ? places[start] : ((long)(_places.Length / sizeof(long)) << 32) + count, sizeof(long));
            places.Slice(start, count).Sort();
            _places.Append(MemoryMarshal.AsBytes(places.Slice(start, count == 1 ? 0 : count)));
        }
        _bytes.AppendBinary(_places.Length / sizeof(long)).Append(_places.Written)
            .AppendBinary(_pairs.Length / (2 * sizeof(long))).Append(_pairs.Written);
        Flush(sink);
        return start;
    }

    private void WriteBases(PackedSequences bases, OutputSink sink)
    {
        byte[] chunk = new byte[Chunk];
        (uint word, int bits) = (0, 0);
        for (int sequence = 0; sequence < _catalog.Count; sequence++)
        {
            for (long start = 0; start < _catalog.Length(sequence); start += Chunk)
            {
                Span<byte> codes = chunk.AsSpan(0, (int)Math.Min(Chunk, _catalog.Length(sequence) - start));
                bases.Read(sequence, (int)start, codes);
                foreach (byte code in codes)
                {
                    word = (bits == 0 ? 0 : word) | ((uint)code << bits);
                    if ((bits = (bits + 4) % 32) == 0)
                        _bytes.AppendBinary(word);
                }
                Flush(sink);
            }
        }
        sink.Write((bits > 0 ? _bytes.AppendBinary(word) : _bytes).Written);
    }

    private void Flush(OutputSink sink)
    {
        if (_bytes.Length < Chunk)
            return;
        sink.Write(_bytes.Written);
        _bytes.Clear();
    }
}
