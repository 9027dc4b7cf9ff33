using Blend.Sequences;

namespace Blend.Reading;

/// <summary>
/// Reads batches in which mates are neighbours and are never parted: from two files in step, or from one file, where neighbours of
/// one name are mates and all other reads are single.
/// </summary>
internal sealed class FragmentReader(SequenceReader first, SequenceReader? second, Action<string> warn) : IDisposable
{
    // Empty reads and long headers take memory but add no bases.
    private const int MostBytesPerBase = 8;

    // In one file, the read that was looked at to see whether it is the mate of a batch's last.
    private readonly SequenceBatch _ahead = new();
    private long _pairs, _misnamedPairs;

    /// <summary>Refills the batch, and lists for each record whether the next is its mate. False if there was no record left.</summary>
    public bool Fill(SequenceBatch batch, long bases, List<bool> opensPair)
    {
        batch.Clear();
        opensPair.Clear();
        if (second is null)
            FillInterleaved(batch, bases, opensPair);
        else
            FillInStep(second, batch, bases, opensPair);
        return batch.Count > 0;
    }

    /// <summary>Call this once all is read.</summary>
    public void Summarize()
    {
        if (_misnamedPairs > 1)
            warn($"the mates' names differ in {_misnamedPairs} of {_pairs} pairs");
    }

    public void Dispose() => _ahead.Dispose();

    private static bool HasRoom(SequenceBatch batch, long bases) => batch.BaseCount < bases && batch.ByteCount < MostBytesPerBase * bases;

    private void FillInStep(SequenceReader other, SequenceBatch batch, long bases, List<bool> opensPair)
    {
        while (HasRoom(batch, bases))
        {
            bool hasFirst = first.ReadInto(batch);
            if (hasFirst != other.ReadInto(batch))
            {
                throw new BlendException($"{first.DisplayName} and {other.DisplayName} have a different number of records: "
                    + $"{(hasFirst ? other : first).DisplayName} ends after {_pairs}; give --frag=no if they do not hold mates");
            }
            if (!hasFirst)
                return;
            _pairs++;
            opensPair.Add(true);
            opensPair.Add(false);
            ReadOnlySpan<byte> name = batch.NameOf(batch.Count - 2), otherName = batch.NameOf(batch.Count - 1);
            if (!MateNames.Agree(name, otherName) && !MateNames.AreNumbered(name, otherName) && _misnamedPairs++ == 0)
            {
                warn($"{first.DisplayName} and {other.DisplayName}: record {_pairs}: the mates' names differ "
                    + $"({InputReport.Show(name)} and {InputReport.Show(otherName)}); they are paired by their order, "
                    + "and SAM gives both the first name");
            }
        }
    }

    private void FillInterleaved(SequenceBatch batch, long bases, List<bool> opensPair)
    {
        // Whether the batch's last read has no mate yet.
        bool isWaiting = false;
        while (true)
        {
            if (_ahead.Count > 0)
                TakeAhead(batch);
            else if (!HasRoom(batch, bases) || !first.ReadInto(batch))
                break;
            opensPair.Add(false);
            if (isWaiting && MateNames.Agree(batch.NameOf(batch.Count - 2), batch.NameOf(batch.Count - 1)))
                (opensPair[^2], isWaiting) = (true, false);
            else
                isWaiting = true;
        }
        if (isWaiting && first.ReadInto(_ahead) && MateNames.Agree(batch.NameOf(batch.Count - 1), _ahead.NameOf(0)))
        {
            TakeAhead(batch);
            opensPair[^1] = true;
            opensPair.Add(false);
        }
    }

    private void TakeAhead(SequenceBatch batch)
    {
        SequenceRecord record = _ahead[0];
        batch.Add(record.Name, record.Bases, record.Qualities, record.Comment);
        _ahead.Clear();
    }
}
