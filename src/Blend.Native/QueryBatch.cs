using System.Buffers;
using System.Runtime.InteropServices;
using Blend.Hits;
using Blend.Pipeline;
using Blend.Sequences;

namespace Blend.Native;

/// <summary><c>blend_query</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct NativeQuery
{
    public byte* Name, Bases, MateBases;
}

/// <summary>The queries of one call of <c>blend_map</c>.</summary>
internal sealed unsafe class QueryBatch(Mapper mapper, NativeQuery* queries, int count, Tags tags)
{
    // Threads take runs of queries. Many runs for each keep them all busy to the end; a run of 64 already hides the cost of taking it.
    private const int RunsPerThread = 16, LongestRun = 64;

    private static readonly SearchValues<byte> Letters = SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"u8);

    /// <summary>The hits of each run of queries, in order.</summary>
    public HitBlock[] Map(int threads)
    {
        int runLength = (int)Math.Clamp(count / ((long)threads * RunsPerThread), 1, LongestRun);
        var blocks = new HitBlock[(count + (long)runLength - 1) / runLength];
        ParallelWork.For(threads, blocks.Length, () => run => blocks[run] = mapper.WithWorker(worker =>
        {
            var block = new HitBlock(tags);
            int first = run * runLength;
            for (int query = first; query - first < runLength && query < count; query++)
                Map(query, worker, block);
            return block;
        }));
        return blocks;
    }

    private static ReadOnlySpan<byte> LettersOf(byte* text)
    {
        ReadOnlySpan<byte> bases = MemoryMarshal.CreateReadOnlySpanFromNullTerminated(text);
        if (!bases.ContainsAnyExcept(Letters))
            return bases;
        return Array.ConvertAll(bases.ToArray(), letter => SequenceLetters.IsLetter(letter) ? letter : (byte)'N');
    }

    private void Map(int number, MappingWorker worker, HitBlock block)
    {
        NativeQuery query = queries[number];
        if (query.Bases is null)
            throw new WrongArgumentException($"the bases of query {number} are NULL");
        ReadOnlySpan<byte> name = MemoryMarshal.CreateReadOnlySpanFromNullTerminated(query.Name);
        if (query.MateBases is null)
        {
            block.Add(number, worker.Map(name, LettersOf(query.Bases)), worker);
            return;
        }
        if (mapper.Options.RecognisesQueries)
            throw new WrongArgumentException($"query {number} is a pair, which the ava- presets, -D, -X and --dual=no do not take");
        MappedPair pair = worker.Map(name, LettersOf(query.Bases), LettersOf(query.MateBases));
        block.Add(number, pair.First, worker);
        block.Add(number, pair.Second, worker);
    }
}
