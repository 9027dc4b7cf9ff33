using System.Runtime.InteropServices;

namespace Blend.Sketches.Identity;

/// <summary>
/// A k-mer, and a run of windows whose sketches all hold it. The run is never longer than a window. Saved indexes hold these
/// sixteen bytes as they are.
/// </summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly struct MinmerInterval(ulong hash, int position, bool isReverse, int start, int end) : IHashed
{
    private const int LengthBits = 64 - KmerWord.HashBits;

    private readonly ulong _hashAndLength = (hash << LengthBits) | (uint)(end - start);
    private readonly uint _positionAndStrand = ((uint)position << 1) | (isReverse ? 1u : 0);

    /// <summary>The first window of the run, named by its first base.</summary>
    public int Start { get; } = start;

    /// <summary>The first window after the run.</summary>
    public int End => Start + ((int)_hashAndLength & ((1 << LengthBits) - 1));

    public ulong Hash => _hashAndLength >> LengthBits;

    /// <summary>The first base of a copy of the k-mer that lies in every window of the run.</summary>
    public int Position => (int)(_positionAndStrand >> 1);

    public bool IsReverse => (_positionAndStrand & 1) != 0;
}
