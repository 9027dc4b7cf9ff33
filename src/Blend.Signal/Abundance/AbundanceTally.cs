using Blend.Platform;
using Blend.Signal.Runs;

namespace Blend.Signal.Abundance;

/// <summary>Each organism's reads and bases so far.</summary>
internal sealed class AbundanceTally(Organisms organisms)
{
    private readonly long[] _reads = new long[organisms.Names.Length], _bases = new long[organisms.Names.Length];
    private long _totalBases;

    public static ReadOnlySpan<byte> Header => "#reads_seen\torganism\treads\tread_share\tbases\tbase_share\n"u8;

    public long Seen { get; private set; }

    public long Counted { get; private set; }

    /// <summary>Reads that fit two organisms alike, and so count for neither.</summary>
    public long Ambiguous { get; private set; }

    /// <summary>The shares of the reads, and then those of the bases.</summary>
    public double[] Shares => [.. _reads.Select(reads => Share(reads, Counted)), .. _bases.Select(bases => Share(bases, _totalBases))];

    /// <summary>Returns whether the read counted for an organism.</summary>
    public bool Add(DecidedRead read)
    {
        Seen++;
        if (read.Decision.Placement is not { } place)
            return false;
        if (place.IsShared)
        {
            Ambiguous++;
            return false;
        }
        int organism = organisms.OfSequence[place.Target];
        _reads[organism]++;
        _bases[organism] += read.Bases;
        (Counted, _totalBases) = (Counted + 1, _totalBases + read.Bases);
        return true;
    }

    public void Write(TextBuffer text)
    {
        for (int i = 0; i < _reads.Length; i++)
        {
            text.Append(Seen).Append('\t').Append(organisms.Names[i])
                .Append('\t').Append(_reads[i]).Append('\t').AppendFixed4(Share(_reads[i], Counted))
                .Append('\t').Append(_bases[i]).Append('\t').AppendFixed4(Share(_bases[i], _totalBases)).Append('\n');
        }
    }

    private static double Share(long part, long whole) => (double)part / Math.Max(1, whole);
}
