using Blend.Pipeline;
using Blend.Sequences;

namespace Blend.Reading;

/// <summary>
/// Joins a long FASTA record, such as a chromosome, from blocks whose bases were parsed ahead. The record's parser only counts them and
/// leaves room for them; the copying is shared among threads.
/// </summary>
internal sealed class LetterCopier(TextCursor text, ReadAhead ahead, int threads) : IDisposable
{
    // Each thread fills about one huge page, whose first touch costs more than the copy.
    private const int BlocksPerThread = 4;

    private readonly List<(SharedBatch Letters, long Place)> _uncopied = [];

    /// <summary>If the bases at the cursor were parsed ahead, passes over them, leaves room in the draft, and counts them.</summary>
    public int Take(SequenceBatch batch)
    {
        if (ahead.Current is not { } block || block.Letters.Start != text.Offset)
            return 0;
        int count = block.Batch.Records[0].Bases.Length;
        _uncopied.Add((block.Batch.Hold(), batch.LeaveGap(count)));
        text.Skip((int)(block.Letters.End - block.Letters.Start));
        if (_uncopied.Count == threads * BlocksPerThread)
            Copy(batch);
        return count;
    }

    /// <summary>Fills all the room that is still empty.</summary>
    public void Finish(SequenceBatch batch)
    {
        if (_uncopied.Count > 0)
            Copy(batch);
    }

    public void Dispose() => Release();

    private void Copy(SequenceBatch batch)
    {
        (SharedBatch Letters, long Place)[][] shares = [.. _uncopied.Chunk(BlocksPerThread)];
        ParallelWork.For(threads, shares.Length, () => share =>
        {
            foreach ((SharedBatch letters, long place) in shares[share])
                batch.FillGap(place, letters.Records[0].Bases);
        });
        Release();
    }

    private void Release()
    {
        _uncopied.ForEach(piece => piece.Letters.Release());
        _uncopied.Clear();
    }
}
