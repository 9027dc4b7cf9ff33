using Blend.Files;
using Blend.Indexing.Files;

namespace Blend.Tests.Indexing;

/// <summary>Saves and opens indexes by their paths, without a run around them.</summary>
internal static class IndexFiles
{
    public static void Save(IndexContents contents, string path, int threads)
    {
        using OutputSink sink = OutputSink.Open(path);
        IndexWriter.Write(contents, sink, threads);
        sink.Commit();
    }

    public static IndexContents Open(string path, int threads, long checkedWholeUpTo = long.MaxValue)
    {
        using var input = new InputBuffer(InputFiles.Open(path), path);
        return IndexReader.Open(path, input, threads, checkedWholeUpTo);
    }
}
