using Blend.Indexing.Loading;
using Blend.Reading;
using Blend.Sequences;

namespace Blend.Overlap;

/// <summary>Reads query files ahead of the run, so that seeds can be tried on their reads too.</summary>
internal static class QuerySample
{
    private const int BatchBases = 250_000;

    /// <summary>The first reads that are not among <paramref name="targets"/>: as many as a trial could draw on.</summary>
    public static Targets Read(IEnumerable<string> paths, SequenceCatalog targets, int threads)
    {
        var reads = new Targets(keepsBases: true, keepsFingerprints: false);
        using var batch = new SequenceBatch();
        foreach (string path in paths.TakeWhile(_ => HasRoom()))
        {
            using SequenceReader reader = SequenceReader.Open(path, threads);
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
}
