namespace Blend.Diff;

/// <summary>What became of a read. The last two are for one that a SAM or BAM file does not name at all.</summary>
internal enum Outcome { Same, OtherMapq, OtherCigar, OtherEnds, Moved, MappedOnlyInA, MappedOnlyInB, UnmappedInBoth, OnlyInA, OnlyInB }

/// <summary>What a file has of a read: the read itself, a hit, a sure hit, several records, or long indels.</summary>
internal enum Feature { Reads, Mapped, Sure, Split, LongIndels }

/// <summary>A read that differs: its longest record in each file, and a bit for each feature that one file alone has.</summary>
internal readonly record struct Difference(Outcome Outcome, int IndexInA, int IndexInB, int FeaturesOfA, int FeaturesOfB);

/// <summary>Walks two files' reads side by side, and counts how they differ.</summary>
internal sealed class ReadComparison(MappingFile a, MappingFile b)
{
    public const int SureQuality = 20;

    public MappingFile[] Files { get; } = [a, b];
    public long[] Outcomes { get; } = new long[Enum.GetValues<Outcome>().Length];

    /// <summary>By feature: the number in A, in B, only in A and only in B.</summary>
    public long[][] Features { get; } = [.. Enum.GetValues<Feature>().Select(_ => new long[4])];

    /// <summary>By MAPQ in A and then in B: 0, below sure, and sure.</summary>
    public long[][] Moved { get; } = [new long[3], new long[3], new long[3]];

    /// <summary>By file: the reads with two records for nearly the same bases, which are most likely two reads of one name.</summary>
    public long[] Doubled { get; } = new long[2];

    public long InBoth => Features[(int)Feature.Reads][0] - Features[(int)Feature.Reads][2];

    public void Run(Dictionary<ulong, Difference>? differences)
    {
        ReadOnlySpan<Part> allA = a.Parts, allB = b.Parts;
        for (int atA = 0, atB = 0; atA < allA.Length || atB < allB.Length;)
        {
            ulong read = Math.Min(atA < allA.Length ? allA[atA].Read : ulong.MaxValue, atB < allB.Length ? allB[atB].Read : ulong.MaxValue);
            ReadOnlySpan<Part> inA = Leading(allA[atA..], read), inB = Leading(allB[atB..], read);
            Outcome outcome = inB.IsEmpty && b.Reader.IsSam ? Outcome.OnlyInA : inA.IsEmpty && a.Reader.IsSam ? Outcome.OnlyInB
                : Judge(Records(inA), Records(inB));
            Outcomes[(int)outcome]++;
            if (outcome == Outcome.Moved)
                Moved[Band(inA[0])][Band(inB[0])]++;
            bool isCompared = outcome < Outcome.OnlyInA;
            var difference = new Difference(
                outcome, inA.IsEmpty ? -1 : atA, inB.IsEmpty ? -1 : atB, Count(0, inA, inB, isCompared), Count(1, inB, inA, isCompared));
            if (outcome is not (Outcome.Same or Outcome.UnmappedInBoth))
                differences?.Add(read, difference);
            (atA, atB) = (atA + inA.Length, atB + inB.Length);
        }
    }

    private static int Band(Part part) => part.MappingQuality >= SureQuality ? 2 : Math.Min((int)part.MappingQuality, 1);

    private static ReadOnlySpan<Part> Leading(ReadOnlySpan<Part> parts, ulong read, PartKind last = PartKind.Deletion)
    {
        int count = 0;
        while (count < parts.Length && parts[count].Read == read && parts[count].Kind <= last)
            count++;
        return parts[..count];
    }

    private static ReadOnlySpan<Part> Records(ReadOnlySpan<Part> read) => read.IsEmpty ? [] : Leading(read, read[0].Read, PartKind.Aligned);

    private static bool Has(ReadOnlySpan<Part> parts, Part wanted, Func<Part, Part, bool> matches)
    {
        while (!parts.IsEmpty && !matches(wanted, parts[0]))
            parts = parts[1..];
        return !parts.IsEmpty;
    }

    private static Outcome Judge(ReadOnlySpan<Part> inA, ReadOnlySpan<Part> inB)
    {
        if (inA.IsEmpty || inB.IsEmpty)
            return !inA.IsEmpty ? Outcome.MappedOnlyInA : !inB.IsEmpty ? Outcome.MappedOnlyInB : Outcome.UnmappedInBoth;
        Outcome worst = inA.Length == inB.Length ? Outcome.Same : Outcome.OtherEnds;
        for (int i = 0; worst < Outcome.OtherEnds && i < inA.Length; i++)
        {
            Outcome outcome = !Part.HaveSameEnds(inA[i], inB[i]) ? Outcome.OtherEnds
                : inA[i].Gaps != inB[i].Gaps && inA[i].Gaps != 0 && inB[i].Gaps != 0 ? Outcome.OtherCigar
                : inA[i].MappingQuality != inB[i].MappingQuality ? Outcome.OtherMapq
                : Outcome.Same;
            worst = outcome > worst ? outcome : worst;
        }
        // Which piece of a split read is the longest can turn on a few bases.
        bool stays = worst < Outcome.OtherEnds || Has(inB, inA[0], Part.AreSamePlace) || Has(inA, inB[0], Part.AreSamePlace);
        return stays ? worst : Outcome.Moved;
    }

    private int Count(int side, ReadOnlySpan<Part> own, ReadOnlySpan<Part> other, bool isCompared)
    {
        ReadOnlySpan<Part> records = Records(own), rivals = Records(other);
        Doubled[side] += records is [var first, .. var rest] && Has(rest, first, Part.AreSameBases) ? 1 : 0;
        Add(Feature.Reads, !own.IsEmpty, other.IsEmpty);
        Add(Feature.Mapped, !records.IsEmpty, isCompared && rivals.IsEmpty);
        int alone = Add(Feature.Sure, IsSure(records), isCompared && !IsSure(rivals));
        alone |= Add(Feature.Split, records.Length > 1, isCompared && rivals.Length <= 1);
        foreach (Part part in own[records.Length..])
        {
            bool isAlone = isCompared && !Files[1 - side].LacksCigars && !Has(other, part, Part.AreSameIndel);
            alone |= Add(Feature.LongIndels, part.Kind != PartKind.Unmapped, isAlone);
        }
        return alone;

        static bool IsSure(ReadOnlySpan<Part> records) => records is [{ MappingQuality: >= SureQuality }, ..];

        int Add(Feature feature, bool isHere, bool isAlone)
        {
            Features[(int)feature][side] += isHere ? 1 : 0;
            Features[(int)feature][2 + side] += isHere && isAlone ? 1 : 0;
            return isHere && isAlone ? 1 << (int)feature : 0;
        }
    }
}
