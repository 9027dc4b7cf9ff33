namespace Blend.Files;

/// <summary>A piece of input that stays valid while later ones are taken. It can be reused.</summary>
internal sealed class KeptChunk
{
    /// <summary>Large beside a long read, and small enough to stay in the cache from one thread to the next.</summary>
    public const int MostBytes = 512 << 10;

    /// <summary>Empty only at the end of the input.</summary>
    public ArraySegment<byte> Bytes { get; set; }

    /// <summary>For the source: the memory that this chunk has to itself, or that it must give back.</summary>
    public byte[]? Buffer { get; set; }

    /// <summary>For the source: where in the file the bytes lie, if they are yet to be read.</summary>
    public long? UnreadOffset { get; set; }
}

/// <summary>Input of which several threads can hold pieces at once. After the first claim, no chunk may be merely borrowed.</summary>
internal interface IKeptChunkSource : IChunkSource
{
    /// <summary>Takes the next piece. Calls must not overlap.</summary>
    void Claim(KeptChunk chunk);

    /// <summary>Makes the bytes of a claimed piece valid. Threads may do this at once.</summary>
    void Load(KeptChunk chunk);

    /// <summary>Ends the use of a piece. Pieces are released in the order of their claims.</summary>
    void Release(KeptChunk chunk);
}
