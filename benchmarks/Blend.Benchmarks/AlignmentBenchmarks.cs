using BenchmarkDotNet.Attributes;
using Blend.Alignment;
using Blend.Sequences;

namespace Blend.Benchmarks;

/// <summary>
/// Nanoseconds a base. The error rate picks the rung: end trimming and one gap at 0.1 %, the narrow band up to 5 %, wider
/// byte bands above that, and the 16-bit matrix for long indels and extensions.
/// </summary>
public class AlignmentBenchmarks
{
    // So many different tiles that the branch predictor cannot learn them.
    private const int TotalBases = 200_000;
    private const int Slack = 750;

    private static readonly Scoring Scores = new();
    private static readonly ExtensionLimits Limits = new(Band: 750, ZDrop: 400, EndBonus: -1);

    private readonly PairAligner _aligner = new(Scores);
    private readonly Cigar _cigar = new();
    private readonly Cigar _wholeCigar = new();
    private (byte[] Query, byte[] Target)[] _tiles = [];
    private byte[] _wholeQuery = [];
    private byte[] _wholeTarget = [];

    [Params(0.001, 0.02, 0.1, 0.15)]
    public double ErrorRate { get; set; }

    [Params(100, 200)]
    public int TileLength { get; set; }

    [GlobalSetup]
    public void MakeTiles()
    {
        var random = new Random(1);
        _wholeTarget = random.GetItems<byte>([0, 1, 2, 3], TotalBases);
        _tiles = [.. _wholeTarget.Chunk(TileLength).Select(target => (Mutate(target, random), target))];
        _wholeQuery = [.. _tiles.SelectMany(tile => tile.Query)];
        foreach (var (query, target) in _tiles)
            _aligner.AlignGlobal(query, target, Slack, _wholeCigar);
    }

    [Benchmark(OperationsPerInvoke = TotalBases)]
    public void AlignTiles()
    {
        _cigar.Clear();
        foreach (var (query, target) in _tiles)
            _aligner.AlignGlobal(query, target, Slack, _cigar);
    }

    [Benchmark(OperationsPerInvoke = 5000)]
    public int AlignLongDeletion()
    {
        _cigar.Clear();
        return _aligner.AlignGlobal(_tiles[0].Query, _wholeTarget.AsSpan(0, 5000), Slack, _cigar);
    }

    [Benchmark(OperationsPerInvoke = TotalBases)]
    public void ExtendEnds()
    {
        _cigar.Clear();
        foreach (var (query, target) in _tiles)
            _aligner.Extend(query, target, Limits, _cigar);
    }

    [Benchmark(OperationsPerInvoke = 5000)]
    public int ExtendIntoUnrelatedSequence()
    {
        _cigar.Clear();
        return _aligner.Extend(_wholeQuery.AsSpan(0, 5000), _wholeTarget.AsSpan(^10_000..), Limits, _cigar).Score;
    }

    [Benchmark(OperationsPerInvoke = TotalBases)]
    public int Summarize() => AlignmentSummary.Of(_wholeCigar.Ops, _wholeQuery, _wholeTarget, Scores).Score;

    private byte[] Mutate(byte[] target, Random random)
    {
        var query = new List<byte>();
        foreach (byte code in target)
        {
            // A third each of substitutions, insertions and deletions.
            double draw = 3 * random.NextDouble() / ErrorRate;
            if (draw < 1)
                query.Add((byte)((code + random.Next(1, 4)) & 3));
            else if (draw < 2)
                query.AddRange([(byte)random.Next(4), code]);
            else if (draw >= 3)
                query.Add(code);
        }
        return [.. query];
    }
}
