using System.Text;
using Blend.Sequences;
using Blend.Signal.Mapping;

namespace Blend.Signal;

/// <summary>What is known of a read after some chunks.</summary>
public sealed class SignalDecision
{
    internal SignalDecision(Decision decision, SequenceCatalog targets)
    {
        IsFinal = decision.Verdict != Verdict.Undecided;
        if (decision.Placement is not { } place)
            return;
        TargetName = Encoding.UTF8.GetString(targets.Name(place.Target));
        (TargetStart, TargetEnd, IsReverse, MappingQuality) = (place.TargetStart, place.TargetEnd, place.IsReverse, place.MappingQuality);
    }

    /// <summary>Whether more signal would change nothing. A final decision without a <see cref="TargetName"/> is a "no".</summary>
    public bool IsFinal { get; }

    /// <summary>The sequence of the best place so far, or null if there is none; the other members on the place are then 0.</summary>
    public string? TargetName { get; }

    /// <summary>The first base of the stretch that placed the read, counted from 0 on the forward strand.</summary>
    public int TargetStart { get; }

    /// <summary>One past that stretch's last base.</summary>
    public int TargetEnd { get; }

    /// <summary>Whether the read is of the reverse strand.</summary>
    public bool IsReverse { get; }

    /// <summary>From 0 to 60.</summary>
    public int MappingQuality { get; }
}
