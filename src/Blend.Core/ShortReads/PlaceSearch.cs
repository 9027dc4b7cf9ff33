using Blend.Hits;
using Blend.Indexing;
using Blend.Mapping.Search;

namespace Blend.ShortReads;

/// <summary>
/// Searches for the best place of a read or a pair, and for every competitor close enough to lower MAPQ. One instance serves one thread.
/// </summary>
/// <remarks>
/// The search goes in rounds, each of which uses more of the read's seeds, and more frequent ones. In a round the seeds vote for
/// candidate diagonals, and <see cref="CandidateExaminer"/> aligns those that may matter. A place that none of the used seeds points to
/// is <i>unseen</i>. It lacks all those seeds, so it must differ from the read in several bases; the score by which the best hit is
/// therefore ahead of any unseen place is its <i>lead</i>. The search ends when the lead is enough for the highest MAPQ, which for
/// most reads is after the first round.
/// </remarks>
internal sealed class PlaceSearch(SearchOptions options, Reference reference, PairJudge judge, ReadTrace trace)
{
    // The most occurrences of a seed that counts as rare. Each occurrence is a vote to sort.
    private const int FewOccurrences = 12;

    private readonly ScoreScale _scale = ScoreScale.Of(options.Alignment.Scoring);
    private readonly CandidateExaminer _examiner = new(ScoreScale.Of(options.Alignment.Scoring), judge);

    // Secondary hits may be too distant to have a seed of the sample, and -n counts among all seeds.
    private readonly bool _maySample = options.Shortcuts.SamplesSeeds && !options.NeedsSecondaries && options.Chains.MinAnchors <= 1;

    /// <summary>The seeds that a round adds.</summary>
    private enum Round
    {
        /// <summary>The rare ones of a sample, as <see cref="ReadSeeds"/> explains.</summary>
        Sample,

        /// <summary>All the rare ones.</summary>
        Rare,

        /// <summary>Those up to the repeat cut-off, where they lie apart from the ones in use.</summary>
        Frequent,

        /// <summary>All up to the cut-off, if the lead is less than one mismatch.</summary>
        AllFrequent,

        /// <summary>If it still is, those up to the second cut-off that lie apart.</summary>
        Retry,
    }

    /// <summary>The chosen place's lead over the candidates that the cap on work left unexamined; hopeless if it left none.</summary>
    public int UnexaminedLead { get; private set; }

    /// <summary>Pass no second read to search for a single one.</summary>
    public Verdict Run(ReadSearch first, ReadSearch? second)
    {
        Verdict verdict = default;
        UnexaminedLead = ReadSearch.Hopeless;
        _examiner.Begin();
        for (Round round = _maySample ? Round.Sample : Round.Rare; round <= Round.Retry; round++)
        {
            int firstLead = Lead(verdict.First, first, round), secondLead = Lead(verdict.Second, second, round);
            // Mates are rescued, so a better pair can be missed only if both its mates are unseen.
            if (verdict.IsProper)
                (firstLead, secondLead) = (judge.UnseenLead(firstLead, secondLead), judge.UnseenLead(secondLead, firstLead));
            int margin = _examiner.Margin(first, second);
            bool firstGoesOn = GoesOn(first, verdict.First, firstLead, margin);
            bool secondGoesOn = second is not null && GoesOn(second, verdict.Second, secondLead, margin);
            if (!firstGoesOn && !secondGoesOn)
                break;
            LookUp(firstGoesOn ? first.Seeds : second!.Seeds, firstGoesOn && secondGoesOn ? second!.Seeds : null, round);
            if (!((firstGoesOn && Widen(first, round, firstLead)) | (secondGoesOn && Widen(second!, round, secondLead))))
                continue;
            _examiner.Examine(first, second);
            verdict = second is null ? new Verdict(PairJudge.Best(first.Hits), null, false) : judge.Choose(first.Hits, second.Hits);
            UnexaminedLead = _examiner.LeadOverUnexamined(verdict, first, second);
            trace.Take(round == Round.Sample ? ReadPath.Sampled : round == Round.Rare ? ReadPath.FullSearch : ReadPath.FrequentSeeds);
            if (trace.Explanation is { } explanation)
                Explain(explanation, round, first, second);
        }
        return verdict;
    }

    // A read with many errors can prove no lead, and is not worth the costly rounds for that alone.
    private static int Lead(Hit? hit, ReadSearch? read, Round round) =>
        hit is null ? 0 : round <= Round.Frequent ? read!.ProvenLead(hit) : read!.LikelyLead(hit);

    private void Explain(Explanation explanation, Round round, ReadSearch first, ReadSearch? second)
    {
        explanation.Add(round switch
        {
            Round.Sample => "the rare seeds of a sample, which is enough for most reads",
            Round.Rare => "all rare seeds",
            _ => "frequent seeds, since the others leave the place in doubt",
        });
        foreach (ReadSearch read in second is null ? [first] : (ReadSearch[])[first, second])
        {
            explanation.Add($"  occurrences of the used seeds: {read.Seeds.Describe()}");
            explanation.Add($"  candidates: {read.Vote.Candidates.Length}; aligned so far: {read.Hits.Count}",
                read.Hits, reference.Catalog);
        }
    }

    // A clipped end may be the other part of a chimera, which the sample is too thin to find.
    // After a tie, only a better place matters, which a flawless hit cannot have.
    private static bool GoesOn(ReadSearch read, Hit? hit, int lead, int margin) =>
        hit is null || lead < Math.Max(margin, Math.Sign(read.Penalty(hit)))
        || (!read.Seeds.AreAllKnown && read.Length - hit.QuerySpan >= UngappedMatch.SolidRun);

    private void LookUp(ReadSeeds seeds, ReadSeeds? mate, Round round)
    {
        if (round == Round.Sample)
            seeds.LookUpSample(mate);

        // A sample with a frequent seed seldom settles a read, unless its mate's has none.
        if (round > Round.Sample || (seeds.HasMoreThan(FewOccurrences) && mate?.HasMoreThan(FewOccurrences) != false))
            seeds.LookUpAll(mate);

        // The rl tag says how much of a read is over the cut-off, so a read that is known to have such seeds counts them all.
        else if (seeds.HasMoreThan(reference.CutOff))
            seeds.LookUpAll(null);
        else if (mate?.HasMoreThan(reference.CutOff) == true)
            mate.LookUpAll(null);
    }

    // Uses the round's seeds and holds the vote again. False if none of them is new.
    private bool Widen(ReadSearch read, Round round, int lead)
    {
        ReadSeeds seeds = read.Seeds;
        bool isWider = seeds.Unused != 0 && round switch
        {
            Round.Sample or Round.Rare => seeds.UseAll(Math.Min(FewOccurrences, reference.CutOff)),
            Round.Frequent => seeds.UseSpread(reference.CutOff),
            Round.AllFrequent => lead < _scale.Mismatch && seeds.UseAll(reference.CutOff),
            _ => lead < _scale.Mismatch && seeds.UseSpread(options.Rescue.RetryCutOff),
        };
        if (isWider)
            read.Vote.Hold(seeds, read.Length);
        return isWider;
    }
}
