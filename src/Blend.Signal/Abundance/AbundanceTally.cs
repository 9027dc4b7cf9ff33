using Blend.Signal.Runs;

namespace Blend.Signal.Abundance;

/// <summary>The reads so far, by the organisms that they fit.</summary>
internal sealed class AbundanceTally(Organisms organisms)
{
    private readonly Amount[] _own = new Amount[organisms.Names.Length];

    private readonly OrderedDictionary<int[], Amount> _shared = new(EqualityComparer<int[]>.Create(
        (a, b) => a.AsSpan().SequenceEqual(b), set => set.Aggregate(0, HashCode.Combine)));

    public long Seen { get; private set; }

    /// <summary>The reads that fit one organism or more.</summary>
    public long Counted { get; private set; }

    /// <summary>Those of the counted reads that fit several alike.</summary>
    public long Shared { get; private set; }

    /// <summary>The reads that resemble the reference, but too little to be of any of its organisms.</summary>
    public Amount Unassigned { get; private set; }

    /// <summary>The reads that resemble nothing in it.</summary>
    public Amount Unmapped { get; private set; }

    /// <summary>Returns whether the read is counted.</summary>
    public bool Add(DecidedRead read)
    {
        Seen++;
        var amount = new Amount(1, read.Bases);
        if (read.Decision.Placement is not { } place)
        {
            if (read.Decision.ResemblesReference)
                Unassigned += amount;
            else
                Unmapped += amount;
            return false;
        }
        Counted++;
        if (place.SharedBy is { } set)
        {
            _shared[set] = _shared.GetValueOrDefault(set) + amount;
            Shared++;
        }
        else
        {
            _own[organisms.OfSequence[place.Target]] += amount;
        }
        return true;
    }

    /// <summary>Each organism's amount, with its part of the shared reads.</summary>
    public Amount[] Estimate() => ReadSharing.Divide(_own, [.. _shared], organisms.Lengths);

    /// <summary>Whether any read fits this organism and no other.</summary>
    public bool HasOwnReads(int organism) => _own[organism].Reads > 0;
}
