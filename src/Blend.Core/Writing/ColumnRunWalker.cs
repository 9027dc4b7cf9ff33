using Blend.Sequences;

namespace Blend.Writing;

/// <summary>A run of equal bases, one differing column, or a gap.</summary>
internal readonly ref struct ColumnRun(CigarKind kind, bool isEqual, ReadOnlySpan<byte> query, ReadOnlySpan<byte> target)
{
    public CigarKind Kind { get; } = kind;

    public bool IsEqual { get; } = isEqual;

    public ReadOnlySpan<byte> Query { get; } = query;

    public ReadOnlySpan<byte> Target { get; } = target;

    public int Length => Math.Max(Query.Length, Target.Length);
}

/// <summary>Enumerates the runs of an alignment. As in the NM tag, an ambiguous base equals nothing.</summary>
internal ref struct ColumnRunWalker(ReadOnlySpan<CigarOp> ops, ReadOnlySpan<byte> query, ReadOnlySpan<byte> target)
{
    private ReadOnlySpan<CigarOp> _ops = ops;
    private ReadOnlySpan<byte> _query = query, _target = target;
    private int _columnsLeft;

    public ColumnRun Current { get; private set; }

    public readonly ColumnRunWalker GetEnumerator() => this;

    public bool MoveNext()
    {
        if (_columnsLeft == 0)
        {
            if (_ops.IsEmpty)
                return false;
            CigarOp op = _ops[0];
            _ops = _ops[1..];
            if (op.Kind != CigarKind.Match)
                return Advance(op.Kind, false, op.QueryLength, op.TargetLength);
            _columnsLeft = op.Length;
        }
        int equal = _query[.._columnsLeft].CommonPrefixLength(_target), ambiguous = _query[..equal].IndexOf(Bases.Ambiguous);
        equal = ambiguous < 0 ? equal : ambiguous;
        int columns = Math.Max(1, equal);
        _columnsLeft -= columns;
        return Advance(CigarKind.Match, equal > 0, columns, columns);
    }

    private bool Advance(CigarKind kind, bool isEqual, int queryLength, int targetLength)
    {
        Current = new ColumnRun(kind, isEqual, _query[..queryLength], _target[..targetLength]);
        _query = _query[queryLength..];
        _target = _target[targetLength..];
        return true;
    }
}
