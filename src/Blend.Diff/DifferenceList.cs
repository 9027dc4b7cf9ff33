using Blend.Platform;
using Blend.Sam;
using Blend.Writing;

namespace Blend.Diff;

/// <summary>Writes <c>--list</c>: a line for each read that differs, in the order in which the files name them.</summary>
internal static class DifferenceList
{
    public static void Write(
        RecordOutput list, TemporaryFile names, Dictionary<ulong, Difference> unlisted, MappingFile[] files, TargetTable targets)
    {
        TextBuffer text = new TextBuffer().Append("#read\tdifference\tplace_a\tmapq_a\tplace_b\tmapq_b\n"u8);
        using NativeBuffer<byte> lines = names.Map<byte>();
        for (long at = 0; unlisted.Count > 0;)
        {
            ReadOnlySpan<byte> ahead = lines.Slice(at, (int)Math.Min(int.MaxValue, lines.Length - at)), name = SamText.Cut(ref ahead, '\n');
            at += name.Length + 1;
            if (!unlisted.Remove(MappingFile.KeyOf(name), out Difference difference))
                continue;
            string kinds = DiffReport.KeyOf(difference.Outcome) + Kinds(difference.FeaturesOfA, 'a') + Kinds(difference.FeaturesOfB, 'b');
            text.Append(name).Append($"\t{kinds}\t{Place(0, difference.IndexInA)}\t{Place(1, difference.IndexInB)}\n");
            if (text.Length < 1 << 16)
                continue;
            list.Write(text.Written);
            text.Clear();
        }
        list.Write(text.Written);

        string Place(int side, int index) => index >= 0 && files[side].Parts[index] is { Kind: PartKind.Aligned } part
            ? $"{targets[part.Target]}:{part.Start + 1}-{part.End}:{(part.IsReverse ? '-' : '+')}\t{part.MappingQuality}"
            : "*\t*";
    }

    private static string Kinds(int features, char side) => string.Concat(Enum.GetValues<Feature>()
        .Where(feature => (features & (1 << (int)feature)) != 0).Select(feature => $",{DiffReport.KeyOf(feature)}_only_in_{side}"));
}
