using Blend.Alignment;
using Blend.Mapping.Tiles;
using Blend.Sequences;

namespace Blend.Splicing;

/// <summary>What <see cref="JunctionRefiner"/> made of an alignment.</summary>
/// <param name="Credit">By how much the introns that it added were judged cheaper than the score counts them.</param>
/// <param name="HasDoubts">Whether a junction still aligns badly, as it would on the wrong gene strand.</param>
internal readonly record struct Refinement(int Credit, bool HasDoubts);

/// <summary>
/// Looks again at each junction that aligns badly. An intron's usual cost keeps it from appearing between arbitrary bases, but also
/// turns an exon of under 20 bases into an insertion, and a very short intron into a deletion. Between canonical signals chance has
/// far fewer openings, so the junction is aligned again with cheaper introns, and the result stands only if all its signals are
/// canonical. One instance serves one thread.
/// </summary>
internal sealed class JunctionRefiner(Scoring scoring, SiteCosts sites, IntronAligner introns)
{
    // In matching bases: the fall in score that makes a junction doubtful, and the rise that shows the trouble to be over.
    private const int LeastFall = 5, Recovery = 10;

    // A further intron costs so many matches beyond the logarithm of the length searched, which chance matches grow with.
    private const int ExonPrice = 2;

    // Hardly any organism splices less.
    private const int ShortestIntron = 20;

    // Trouble over more query bases than this is not the work of one small exon.
    private const int LongestTrouble = 120;

    private readonly Cigar _refined = new(), _patch = new();

    /// <summary>Refines an alignment that starts at a point. With the gene's strand undecided, it only looks for doubts.</summary>
    public Refinement Refine(in Strands strands, Cut start, GeneStrand strand, Cigar cigar)
    {
        ReadOnlySpan<CigarOp> ops = cigar.Ops;
        int credit = 0;
        bool hasDoubts = false;
        Cut at = start;
        _refined.Clear();
        for (int i = 0; i < ops.Length; i++)
        {
            CigarOp op = ops[i];
            Cut after = at.After(op);
            if (op.Kind == CigarKind.Skip || (op.Kind == CigarKind.Deletion && op.Length >= ShortestIntron))
            {
                Side left = Walk(strands, _refined.Ops, at, -1), right = Walk(strands, ops[(i + 1)..], after, 1);
                int own = op.Kind == CigarKind.Skip
                    ? sites.OfIntrons(strands, at.Target, [op], strand).Cost - sites.IntronCost : scoring.GapCost(op.Length);
                bool isDoubtful = left.Fall + right.Fall + Math.Max(0, own) >= LeastFall * scoring.Match;
                if (isDoubtful && strand != GeneStrand.Either && TryPatch(strands, left.End, right.End, op, strand, ref credit))
                {
                    _refined.KeepStart(left.End.Query - start.Query, left.End.Target - start.Target);
                    _refined.Append(_patch.Ops);
                    i += right.Ops;
                    op = new CigarOp(CigarKind.Match, right.Rest);
                    after = right.End.After(op);
                }
                else
                {
                    hasDoubts |= isDoubtful;
                }
            }
            _refined.Append(op.Kind, op.Length);
            at = after;
        }
        cigar.Clear();
        cigar.Append(_refined.Ops);
        return new Refinement(credit, hasDoubts);
    }

    // Follows the alignment away from a junction until its score has recovered, or the exon ends. The direction is 1 or -1.
    private Side Walk(in Strands strands, ReadOnlySpan<CigarOp> ops, Cut from, int direction)
    {
        var side = new Side(0, from, 0, 0);
        int query = from.Query, target = from.Target, score = 0, fall = 0, back = direction < 0 ? 1 : 0;
        for (int count = 1; count <= ops.Length && ops[direction > 0 ? count - 1 : ^count] is { Kind: not CigarKind.Skip } op; count++)
        {
            if (op.Kind != CigarKind.Match)
            {
                query += direction * op.QueryLength;
                target += direction * op.TargetLength;
                score -= scoring.GapCost(op.Length);
                fall = Math.Max(fall, -score);
                continue;
            }
            for (int rest = op.Length - 1; rest >= 0; rest--)
            {
                // The end lies before a column that stays, so that the exon cannot vanish.
                side = new Side(fall, new Cut(query, target), count, rest + 1);
                if (score + fall >= Recovery * scoring.Match)
                    return side;
                score += scoring.Column(strands.Query[query - back], strands.Target[target - back]);
                query += direction;
                target += direction;
                fall = Math.Max(fall, -score);
            }
        }
        return side;
    }

    // An intron may become two, with a small exon between them; a deletion may become an intron if that takes no further error.
    private bool TryPatch(in Strands strands, Cut from, Cut to, CigarOp junction, GeneStrand strand, ref int credit)
    {
        bool isIntron = junction.Kind == CigarKind.Skip;
        int price = isIntron ? (int)((Math.Log(junction.Length) + ExonPrice) * scoring.Match) : scoring.GapCost(junction.Length) - 1;
        _patch.Clear();
        if (!sites.HeedsSignals || price >= sites.IntronCost || to.Query - from.Query is 0 or > LongestTrouble
            || !introns.TryAlignCheaply(strands, from, to, strand, price, _patch)
            || CountSoundIntrons(strands, from, to, strand) != (isIntron ? 2 : 1))
        {
            return false;
        }
        credit += sites.IntronCost - price;
        return true;
    }

    // The patch's introns; or 0 unless all are canonical and any exon between them is convincing. It must score as the shortest would,
    // and not much less than the errors about it lose, or it is a chance match amid bases that belong nowhere.
    private int CountSoundIntrons(in Strands strands, Cut from, Cut to, GeneStrand strand)
    {
        ReadOnlySpan<CigarOp> ops = _patch.Ops;
        int lost = ((to.Query - from.Query) * scoring.Match) - ScoreOf(strands, from, ops);
        int leastExon = Math.Max(MicroExonScout.ShortestExon * scoring.Match, lost - (Recovery * scoring.Match));
        int count = 0, exonOp = 0;
        Cut exon = from, at = from;
        for (int i = 0; i < ops.Length; i++)
        {
            ReadOnlySpan<byte> intron = strands.Target.Slice(at.Target, ops[i].TargetLength);
            at = at.After(ops[i]);
            if (ops[i].Kind != CigarKind.Skip)
                continue;
            if ((count++ > 0 && ScoreOf(strands, exon, ops[exonOp..i]) < leastExon) || intron.Length < ShortestIntron
                || !intron.StartsWith(SiteCosts.CanonicalStart(strand)) || !intron.EndsWith(SiteCosts.CanonicalEnd(strand)))
            {
                return 0;
            }
            exonOp = i + 1;
            exon = at;
        }
        return count;
    }

    private int ScoreOf(in Strands strands, Cut from, ReadOnlySpan<CigarOp> ops) =>
        AlignmentSummary.Of(ops, strands.Query[from.Query..], strands.Target[from.Target..], scoring).Score;

    /// <summary>The alignment on one side of a junction, as far as it is troubled.</summary>
    /// <param name="Fall">The lowest that its score gets, counted from the junction.</param>
    /// <param name="End">Where it is sound again.</param>
    /// <param name="Ops">The operations up to and including the run of columns in which that lies.</param>
    /// <param name="Rest">The columns of that run beyond it.</param>
    private readonly record struct Side(int Fall, Cut End, int Ops, int Rest);
}
