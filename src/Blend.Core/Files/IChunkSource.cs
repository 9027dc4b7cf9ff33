namespace Blend.Files;

/// <summary>Input that is lent out in pieces, so that it can be parsed where it lies.</summary>
internal interface IChunkSource : IDisposable
{
    /// <summary>The next piece, which is valid until the next call. It is empty only at the end of the input.</summary>
    ArraySegment<byte> NextChunk();
}
