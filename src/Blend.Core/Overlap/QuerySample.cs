using Blend.Files;
using Blend.Indexing.Loading;
using Blend.Reading;
using Blend.Sequences;

namespace Blend.Overlap;

/// <summary>Reads files ahead of the run, so that seeds can be tried on their reads.</summary>
internal static class QuerySample
{
    private const int BatchBases = 250_000;

    /// <summary>The first reads that are not among <paramref name="targets"/>: as many as a trial could draw on.</summary>
    public static Targets Read(IEnumerable<string> paths, CramReference? reference, SequenceCatalog targets, int threads)
    {
        var reads = new Targets(keepsBases: true, keepsFingerprints: false);
        using var batch = new SequenceBatch();
        foreach (string path in paths.TakeWhile(_ => HasRoom()))
        {
            using SequenceReader reader = SequenceReader.Open(path, threads, reference);
            while (HasRoom() && reader.Fill(batch, BatchBases))
            {
                // The limit holds for each read, so that the sample does not depend on how they are batched.
                for (int i = 0; i < batch.Count && HasRoom(); i++)
                {
                    if (targets.Find(batch[i].Name, batch[i].Bases.Length) >= 0)
                        continue;
                    reads.Catalog.Add([], batch[i].Bases.Length);
                    reads.Bases!.Add(batch[i].Bases);
                }
            }
        }
        reads.Seal();
        return reads;

        bool HasRoom() => reads.Catalog.Extents.Total < SampleOverlaps.MostBasesDrawnOn;
    }

    /// <summary>The lengths of all reads, and the bases of only those that a sample might take.</summary>
    public static Targets ReadAll(SequenceReader reader)
    {
        var reads = new Targets(keepsBases: true, keepsFingerprints: false);
        using var batch = new SequenceBatch();
        reader.KeepQualities = false;
        while (reader.Fill(batch, BatchBases))
        {
            for (int i = 0; i < batch.Count; i++)
            {
                reads.Bases!.Add(SampleOverlaps.MayTake(reads.Catalog.Count, reads.Catalog.Extents.Total) ? batch[i].Bases : []);
                reads.Catalog.Add([], batch[i].Bases.Length);
            }
        }
        reads.Seal();
        return reads;
    }
}
