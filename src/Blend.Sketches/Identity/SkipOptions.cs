using Blend.Files;

namespace Blend.Sketches.Identity;

/// <summary>The pairs that a run of all against all leaves out: pairs of sequences in PAF, and pairs of files in a summary.</summary>
/// <param name="Self">Whether a query is kept from its namesake.</param>
/// <param name="PrefixEnd">If set, a query is kept from the targets whose names equal its own up to the last such byte.</param>
/// <param name="UpperTriangle">Whether the ith query is kept from the ith target and all later ones.</param>
internal sealed record SkipOptions(bool Self = false, byte? PrefixEnd = null, bool UpperTriangle = false)
{
    public bool SkipsAny => Self || PrefixEnd is not null || UpperTriangle;

    public bool SkipsSequences(int query, ReadOnlySpan<byte> queryName, int target, ReadOnlySpan<byte> targetName) =>
        (UpperTriangle && target >= query) || (Self && queryName.SequenceEqual(targetName))
        || (PrefixEnd is { } end && Prefix(queryName, end).SequenceEqual(Prefix(targetName, end)));

    public bool SkipsFiles(int query, string queryPath, int reference, string referencePath) =>
        (UpperTriangle && reference >= query) || (Self && InputFiles.AreSameFile(queryPath, referencePath));

    // A name without the byte is its own prefix.
    private static ReadOnlySpan<byte> Prefix(ReadOnlySpan<byte> name, byte end) =>
        name.LastIndexOf(end) is >= 0 and int length ? name[..length] : name;
}
