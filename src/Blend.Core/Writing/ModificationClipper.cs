using Blend.Platform;
using Blend.Sam;

namespace Blend.Writing;

/// <summary>Rewrites the base-modification tags MM, ML and MN for a record that holds only a part of its read.</summary>
/// <remarks>
/// MM has a list for each kind of modification, such as <c>C+m?,5,12;</c>. Each number tells how many bases of that letter to
/// pass over before the next call, along the read as it was sequenced, so the strand of a record changes nothing. ML has a
/// probability for each call and each code of its list, in the same order.
/// </remarks>
internal sealed class ModificationClipper
{
    private readonly TextBuffer _calls = new(), _probabilities = new();

    /// <summary>Appends the tags for a range of the read, or nothing if they do not fit the read.</summary>
    /// <param name="tags">All of the read's tags, each after a tab.</param>
    /// <param name="read">Its bases.</param>
    /// <param name="from">The first base of the range.</param>
    /// <param name="to">Its end.</param>
    /// <param name="text">The record so far.</param>
    public void Write(ReadOnlySpan<byte> tags, ReadOnlySpan<byte> read, int from, int to, TextBuffer text)
    {
        if (TryFind(tags, "\tMN:i:"u8, out ReadOnlySpan<byte> stated)
            && !(SamText.TryParse(stated, out long length) && length == read.Length))
            return;
        // Files from before 2022 have the draft names.
        bool isDraft = !TryFind(tags, "\tMM:Z:"u8, out _);
        ReadOnlySpan<byte> callsTag = isDraft ? "\tMm:Z:"u8 : "\tMM:Z:"u8, probabilitiesTag = isDraft ? "\tMl:B:C"u8 : "\tML:B:C"u8;
        if (!TryFind(tags, callsTag, out ReadOnlySpan<byte> lists))
            return;
        bool hasProbabilities = TryFind(tags, probabilitiesTag, out ReadOnlySpan<byte> probabilities);

        _calls.Clear();
        _probabilities.Clear();
        while (!lists.IsEmpty)
        {
            if (!TryClip(SamText.Cut(ref lists, ';'), hasProbabilities, ref probabilities, read, from, to))
                return;
        }
        if (!probabilities.IsEmpty)
            return;
        text.Append(callsTag).Append(_calls.Written);
        if (hasProbabilities)
            text.Append(probabilitiesTag).Append(_probabilities.Written);
        text.Append("\tMN:i:"u8).Append(to - from);
    }

    private static bool TryFind(ReadOnlySpan<byte> tags, ReadOnlySpan<byte> opening, out ReadOnlySpan<byte> value)
    {
        int at = tags.IndexOf(opening);
        ReadOnlySpan<byte> rest = at < 0 ? [] : tags[(at + opening.Length)..];
        value = SamText.Cut(ref rest);
        return at >= 0;
    }

    private static int Count(ReadOnlySpan<byte> bases, byte letter) =>
        letter == 'N' ? bases.Length : bases.Count(letter == 'U' ? (byte)'T' : letter);

    private bool TryClip(
        ReadOnlySpan<byte> list, bool hasProbabilities, ref ReadOnlySpan<byte> probabilities, ReadOnlySpan<byte> read, int from, int to)
    {
        ReadOnlySpan<byte> kind = list.IndexOf((byte)',') is >= 0 and int comma ? list[..comma] : list, skips = list[kind.Length..];
        if (kind.TrimEnd(".?"u8) is not [byte letter, (byte)'+' or (byte)'-', _, ..] named)
            return false;
        // A number is one ChEBI code, but each letter is a code of its own.
        int valuesPerCall = !hasProbabilities ? 0 : char.IsAsciiDigit((char)named[2]) ? 1 : named.Length - 2;

        // Ranks count the bases of this letter.
        int first = Count(read[..from], letter), end = first + Count(read[from..to], letter), total = end + Count(read[to..], letter);
        long rank = -1, lastKept = first - 1;
        _calls.Append(kind);
        while (!skips.IsEmpty)
        {
            if (!SamText.TryCutNumber(ref skips, out long skip) || skip < 0 || skip >= total - rank - 1)
                return false;
            rank += skip + 1;
            ReadOnlySpan<byte> values = probabilities;
            for (int i = 0; i < valuesPerCall; i++)
            {
                if (!SamText.TryCutNumber(ref probabilities, out _))
                    return false;
            }
            if (rank < first || rank >= end)
                continue;
            _calls.Append(',').Append(rank - lastKept - 1);
            _probabilities.Append(values[..^probabilities.Length]);
            lastKept = rank;
        }
        _calls.Append(';');
        return true;
    }
}
