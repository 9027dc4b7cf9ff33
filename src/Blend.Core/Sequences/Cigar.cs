using System.Diagnostics;
using System.Text;

namespace Blend.Sequences;

/// <summary>The kinds of CIGAR operation, numbered as in BAM.</summary>
internal enum CigarKind : byte
{
    /// <summary>Aligned columns, equal or not.</summary>
    Match,

    /// <summary>Bases of the query that the target lacks.</summary>
    Insertion,

    /// <summary>Bases of the target that the query lacks.</summary>
    Deletion,

    /// <summary>An intron.</summary>
    Skip,
}

/// <summary>A run of one kind of column, packed as in BAM.</summary>
internal readonly record struct CigarOp
{
    private readonly uint _packed;

    public CigarOp(CigarKind kind, int length)
    {
        Debug.Assert(length is >= 0 and < 1 << 28);
        _packed = ((uint)length << 4) | (uint)kind;
    }

    public CigarKind Kind => (CigarKind)(_packed & 15);

    public int Length => (int)(_packed >> 4);

    public byte Letter => "MIDN"u8[(int)Kind];

    public int QueryLength => Kind <= CigarKind.Insertion ? Length : 0;

    public int TargetLength => Kind != CigarKind.Insertion ? Length : 0;
}

/// <summary>A reusable list of operations, in which none is empty and no two neighbours are of one kind.</summary>
internal sealed class Cigar
{
    private CigarOp[] _ops = new CigarOp[64];

    public int Count { get; private set; }

    public Span<CigarOp> Ops => _ops.AsSpan(0, Count);

    public void Clear() => Count = 0;

    /// <summary>Keeps the first <paramref name="count"/> operations.</summary>
    public void Truncate(int count) => Count = Math.Min(count, Count);

    public void Append(CigarKind kind, int length)
    {
        if (length == 0)
            return;
        if (Count > 0 && _ops[Count - 1].Kind == kind)
        {
            _ops[Count - 1] = new CigarOp(kind, _ops[Count - 1].Length + length);
            return;
        }
        if (Count == _ops.Length)
            Array.Resize(ref _ops, 2 * Count);
        _ops[Count++] = new CigarOp(kind, length);
    }

    public void Append(ReadOnlySpan<CigarOp> ops)
    {
        foreach (CigarOp op in ops)
            Append(op.Kind, op.Length);
    }

    public void AppendReversed(ReadOnlySpan<CigarOp> ops)
    {
        for (int i = ops.Length - 1; i >= 0; i--)
            Append(ops[i].Kind, ops[i].Length);
    }

    /// <summary>The bases that it takes of each sequence.</summary>
    public (int Query, int Target) Lengths() => Lengths(Ops);

    /// <summary>Ends the alignment at a point that it passes through.</summary>
    public void KeepStart(int queryLength, int targetLength)
    {
        int kept = 0;
        for (; kept < Count && _ops[kept].QueryLength <= queryLength && _ops[kept].TargetLength <= targetLength; kept++)
            (queryLength, targetLength) = (queryLength - _ops[kept].QueryLength, targetLength - _ops[kept].TargetLength);
        Count = kept;
        Append(CigarKind.Match, Math.Min(queryLength, targetLength));
    }

    /// <summary>
    /// The bases from one end to the first point among aligned columns that is at least so far in on both sequences; or to the other end.
    /// </summary>
    public (int Query, int Target) PointInside(int leastQuery, int leastTarget, bool fromEnd)
    {
        int query = 0, target = 0;
        for (int i = 0; i < Count; i++)
        {
            CigarOp op = _ops[fromEnd ? Count - 1 - i : i];
            int lacking = Math.Max(0, Math.Max(leastQuery - query, leastTarget - target));
            if (op.Kind == CigarKind.Match && lacking < op.Length)
                return (query + lacking, target + lacking);
            (query, target) = (query + op.QueryLength, target + op.TargetLength);
        }
        return (query, target);
    }

    /// <summary>Removes the last bases, back to a point among aligned columns.</summary>
    public void DropEnd(int queryLength, int targetLength)
    {
        for (; Count > 0 && _ops[Count - 1].QueryLength <= queryLength && _ops[Count - 1].TargetLength <= targetLength; Count--)
            (queryLength, targetLength) = (queryLength - _ops[Count - 1].QueryLength, targetLength - _ops[Count - 1].TargetLength);
        if (queryLength > 0)
            _ops[Count - 1] = new CigarOp(CigarKind.Match, _ops[Count - 1].Length - queryLength);
    }

    /// <summary>Removes the first bases, up to a point among aligned columns.</summary>
    public void DropStart(int queryLength, int targetLength)
    {
        Ops.Reverse();
        DropEnd(queryLength, targetLength);
        Ops.Reverse();
    }

    /// <summary>Whether it pairs a query base with a target base, give or take the few columns by which a small gap can move.</summary>
    public bool Passes(int queryAt, int targetAt)
    {
        const int Slack = 3;
        if (queryAt < 0)
            return false;
        foreach (CigarOp op in Ops)
        {
            if (queryAt < op.QueryLength)
                return Math.Abs(targetAt - (op.Kind == CigarKind.Match ? queryAt : 0)) <= Slack;
            (queryAt, targetAt) = (queryAt - op.QueryLength, targetAt - op.TargetLength);
        }
        return false;
    }

    /// <summary>Removes gaps at both ends, and returns the bases that those at the start took.</summary>
    public (int Query, int Target) TrimEndGaps()
    {
        while (Count > 0 && _ops[Count - 1].Kind != CigarKind.Match)
            Count--;
        int leading = 0;
        while (leading < Count && _ops[leading].Kind != CigarKind.Match)
            leading++;
        (int, int) removed = Lengths(Ops[..leading]);
        Ops[leading..].CopyTo(_ops);
        Count -= leading;
        return removed;
    }

    public override string ToString()
    {
        var text = new StringBuilder();
        foreach (CigarOp op in Ops)
            text.Append(op.Length).Append((char)op.Letter);
        return text.ToString();
    }

    private static (int Query, int Target) Lengths(ReadOnlySpan<CigarOp> ops)
    {
        int query = 0, target = 0;
        foreach (CigarOp op in ops)
        {
            // Masks, because the kinds of gap alternate unpredictably.
            query += op.Length & -(op.Kind <= CigarKind.Insertion ? 1 : 0);
            target += op.Length & -(op.Kind != CigarKind.Insertion ? 1 : 0);
        }
        return (query, target);
    }
}
