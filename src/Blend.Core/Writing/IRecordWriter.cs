using Blend.Hits;
using Blend.Platform;

namespace Blend.Writing;

/// <summary>Formats a query's records. One instance serves one thread.</summary>
internal interface IRecordWriter
{
    void Write(in MappedRead read, TextBuffer text);

    void Write(in MappedPair pair, TextBuffer text)
    {
        Write(pair.First, text);
        Write(pair.Second, text);
    }
}
